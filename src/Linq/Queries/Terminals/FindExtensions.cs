using Rowan.Core.Execution;
using Rowan.Linq.Execution;

namespace Rowan;

/// <summary>Reads one entity by its key, with no expression tree.</summary>
public static class FindExtensions
{
    /// <summary>The entity with this key, or null.</summary>
    public static Task<T?> FindAsync<T>(this DataContext context, object? key, CancellationToken cancellationToken = default) where T : class =>
        KeyLookup.Find<T>(context, key, async: true, cancellationToken).AsTask();

    /// <summary>The entity with this composite key, or null. The values are in the order given to <c>HasKey</c>.</summary>
    public static Task<T?> FindAsync<T>(this DataContext context, object?[] key, CancellationToken cancellationToken = default) where T : class =>
        KeyLookup.Find<T>(context, key, async: true, cancellationToken).AsTask();

    /// <summary>The entity with this key, or null.</summary>
    public static T? Find<T>(this DataContext context, object? key) where T : class => KeyLookup.Find<T>(context, key, async: false, default).Now();

    /// <summary>The entity with this composite key, or null. The values are in the order given to <c>HasKey</c>.</summary>
    public static T? Find<T>(this DataContext context, params object?[] key) where T : class =>
        KeyLookup.Find<T>(context, key, async: false, default).Now();
}
