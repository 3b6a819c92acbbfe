using System.Linq.Expressions;
using Rowan.Core.Execution;
using Rowan.Core.Mapping;
using Rowan.Core.Writes;
using Rowan.Linq.Writes;

namespace Rowan;

/// <summary>Writes a row whether or not it is there. Callers that race end up with one row and no error.</summary>
public static class UpsertExtensions
{
    /// <summary>Updates the row with the entity's key, or inserts it if there is none. Returns the filled entity.</summary>
    /// <exception cref="ConcurrencyException">The row is there, and its concurrency token has changed.</exception>
    public static Task<T> SaveAsync<T>(this DataContext context, T entity, CancellationToken cancellationToken = default) where T : class =>
        ContextCall.Run(context, entity, Upserting.Save, async: true, cancellationToken).AsTask();

    /// <inheritdoc cref="SaveAsync"/>
    public static T Save<T>(this DataContext context, T entity) where T : class =>
        ContextCall.Run(context, entity, Upserting.Save, async: false, default).Now();

    /// <summary>
    /// Inserts the entity, or updates the row that has the same unique key: <c>INSERT … ON CONFLICT DO UPDATE</c>. Returns it with that row's key.
    /// </summary>
    /// <param name="context">Where to write.</param>
    /// <param name="entity">The values.</param>
    /// <param name="on">The unique key, as <c>a => a.Login</c> or <c>a => new { a.X, a.Y }</c>. By default the primary key.</param>
    /// <param name="cancellationToken">Cancels the call.</param>
    public static Task<T> UpsertAsync<T>(
        this DataContext context, T entity, Expression<Func<T, object?>>? on = null, CancellationToken cancellationToken = default) where T : class =>
        Upsert(context, entity, on, async: true, cancellationToken).AsTask();

    /// <inheritdoc cref="UpsertAsync"/>
    public static T Upsert<T>(this DataContext context, T entity, Expression<Func<T, object?>>? on = null) where T : class =>
        Upsert(context, entity, on, async: false, default).Now();

    /// <summary>
    /// Returns a row that matches, read from the primary, or else inserts a new one. It takes a
    /// unique key to keep racing callers from each inserting one.
    /// </summary>
    /// <param name="context">Where to look and write.</param>
    /// <param name="match">Finds the row.</param>
    /// <param name="create">Makes an entity that matches. It is called only if there is none.</param>
    /// <param name="cancellationToken">Cancels the call.</param>
    public static Task<T> GetOrCreateAsync<T>(
        this DataContext context, Expression<Func<T, bool>> match, Func<T> create, CancellationToken cancellationToken = default) where T : class =>
        GetOrCreate(context, match, create, async: true, cancellationToken).AsTask();

    /// <inheritdoc cref="GetOrCreateAsync"/>
    public static T GetOrCreate<T>(this DataContext context, Expression<Func<T, bool>> match, Func<T> create) where T : class =>
        GetOrCreate(context, match, create, async: false, default).Now();

    private static ValueTask<T> GetOrCreate<T>(
        DataContext context, Expression<Func<T, bool>> match, Func<T> create, bool async, CancellationToken cancellationToken) where T : class
    {
        ArgumentNullException.ThrowIfNull(create);
        return ContextCall.Run(context, match, Run, async, cancellationToken);

        async ValueTask<T> Run(WriteCall call, Expression<Func<T, bool>> match)
        {
            var matching = context.Set<T>().OnPrimary().Where(match);
            if (await Find().ConfigureAwait(false) is { } found) return found;
            var created = create()
                ?? throw new InvalidOperationException($"The factory of GetOrCreate returned null. Return a new {typeof(T).Name} that matches.");

            // An insert that is passed over has lost a race for the row, or breaks another unique key. The last one says which.
            return await Inserting.TryInsert(call, created).ConfigureAwait(false) ?? await Find().ConfigureAwait(false)
                ?? await Inserting.Insert(call, created).ConfigureAwait(false);

            Task<T?> Find() => async ? matching.FirstOrDefaultAsync(cancellationToken) : Task.FromResult(matching.FirstOrDefault());
        }
    }

    private static ValueTask<T> Upsert<T>(
        DataContext context, T entity, LambdaExpression? on, bool async, CancellationToken cancellationToken) where T : class
    {
        var members = on is null ? null : MemberSelector.Several(on);
        return ContextCall.Run(context, entity, (call, entity) => Upserting.Upsert(call, entity, members), async, cancellationToken);
    }
}
