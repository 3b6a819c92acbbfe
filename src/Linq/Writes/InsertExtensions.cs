using Rowan.Core.Execution;
using Rowan.Core.Writes;
using Rowan.Linq.Writes;

namespace Rowan;

/// <summary>Makes new rows from entities. Each call fills the entity and returns it; for an immutable record it returns a filled copy.</summary>
public static class InsertExtensions
{
    /// <summary>Inserts the entity, without its children, and fills its key and whatever else the database generated: <c>INSERT … RETURNING</c>.</summary>
    public static Task<T> InsertAsync<T>(this DataContext context, T entity, CancellationToken cancellationToken = default) where T : class =>
        ContextCall.Run(context, entity, Inserting.Insert, async: true, cancellationToken).AsTask();

    /// <inheritdoc cref="InsertAsync"/>
    public static T Insert<T>(this DataContext context, T entity) where T : class =>
        ContextCall.Run(context, entity, Inserting.Insert, async: false, default).Now();

    /// <summary>Inserts all of the entities or none, however many, and gives each its own key. Returns them in the same order.</summary>
    public static Task<IReadOnlyList<T>> InsertManyAsync<T>(
        this DataContext context, IEnumerable<T> entities, CancellationToken cancellationToken = default) where T : class =>
        InsertMany(context, entities, async: true, cancellationToken).AsTask();

    /// <inheritdoc cref="InsertManyAsync"/>
    public static IReadOnlyList<T> InsertMany<T>(this DataContext context, IEnumerable<T> entities) where T : class =>
        InsertMany(context, entities, async: false, default).Now();

    /// <summary>Inserts a <see cref="Clone"/> of the entity as a new row, with a new key where keys are generated, and returns that.</summary>
    public static Task<T> CopyAsync<T>(this DataContext context, T entity, CancellationToken cancellationToken = default) where T : class =>
        ContextCall.Run(context, entity, Inserting.Copy, async: true, cancellationToken).AsTask();

    /// <inheritdoc cref="CopyAsync"/>
    public static T Copy<T>(this DataContext context, T entity) where T : class =>
        ContextCall.Run(context, entity, Inserting.Copy, async: false, default).Now();

    /// <summary>A new, untracked object with the same values, its key included. It has the same parents and no children. No row is written.</summary>
    public static T Clone<T>(this DataContext context, T entity) where T : class =>
        ContextCall.Run(context, entity, Inserting.Clone, async: false, default).Now();

    private static ValueTask<IReadOnlyList<T>> InsertMany<T>(
        DataContext context, IEnumerable<T> entities, bool async, CancellationToken cancellationToken) where T : class
    {
        ArgumentNullException.ThrowIfNull(entities);
        return ContextCall.Run<IReadOnlyList<T>, IReadOnlyList<T>>(context, [.. entities], Inserting.InsertMany, async, cancellationToken);
    }
}
