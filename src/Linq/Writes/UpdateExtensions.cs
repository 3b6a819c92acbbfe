using Rowan.Core.Execution;
using Rowan.Core.Writes;
using Rowan.Linq.Writes;

namespace Rowan;

/// <summary>Writes, deletes and reads again the row that an entity's key names.</summary>
public static class UpdateExtensions
{
    /// <summary>
    /// Writes every column of the row. Returns the entity with its new token;
    /// for an immutable record that is a copy.
    /// </summary>
    /// <exception cref="ConcurrencyException">The row is gone, or its concurrency token has changed.</exception>
    public static Task<T> UpdateAsync<T>(this DataContext context, T entity, CancellationToken cancellationToken = default) where T : class =>
        ContextCall.Run(context, entity, Updating.Update, async: true, cancellationToken).AsTask();

    /// <inheritdoc cref="UpdateAsync"/>
    public static T Update<T>(this DataContext context, T entity) where T : class =>
        ContextCall.Run(context, entity, Updating.Update, async: false, default).Now();

    /// <summary>Deletes the row. The object keeps its values, and can be saved again.</summary>
    /// <exception cref="ConcurrencyException">The row is gone, or its concurrency token has changed.</exception>
    public static Task DeleteAsync<T>(this DataContext context, T entity, CancellationToken cancellationToken = default) where T : class =>
        ContextCall.Run(context, entity, Updating.Delete, async: true, cancellationToken).AsTask();

    /// <inheritdoc cref="DeleteAsync"/>
    public static void Delete<T>(this DataContext context, T entity) where T : class =>
        ContextCall.Run(context, entity, Updating.Delete, async: false, default).Now();

    /// <summary>Reads the row again from the primary, into every member but those marked <c>KeepOnReload</c>, and forgets loaded relations.</summary>
    /// <exception cref="ConcurrencyException">The row is gone.</exception>
    public static Task<T> ReloadAsync<T>(this DataContext context, T entity, CancellationToken cancellationToken = default) where T : class =>
        ContextCall.Run(context, entity, Updating.Reload, async: true, cancellationToken).AsTask();

    /// <inheritdoc cref="ReloadAsync"/>
    public static T Reload<T>(this DataContext context, T entity) where T : class =>
        ContextCall.Run(context, entity, Updating.Reload, async: false, default).Now();
}
