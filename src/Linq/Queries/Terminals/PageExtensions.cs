using Rowan.Core.Execution;
using Rowan.Linq.Binding.Operators;
using Rowan.Linq.Execution;

namespace Rowan;

/// <summary>Keyset pages, which cost the same however far in they are, and neither repeat nor miss a row while others are inserted.</summary>
public static class PageExtensions
{
    /// <summary>The next rows in the query's order, with the key added to it to break ties.</summary>
    /// <param name="source">The query.</param>
    /// <param name="size">The most rows to give.</param>
    /// <param name="after">The <see cref="Page{T}.Next"/> of the page before; null or empty for the first page.</param>
    /// <param name="cancellationToken">Stops the query.</param>
    /// <exception cref="InvalidCursorException">The cursor is damaged, or comes from a query with another order.</exception>
    public static Task<Page<T>> ToPageAsync<T>(
        this IQueryable<T> source, int size, string? after = null, CancellationToken cancellationToken = default) =>
        Read(source, size, after, async: true, cancellationToken).AsTask();

    /// <summary>The next rows in the query's order, after the <see cref="Page{T}.Next"/> of the page before.</summary>
    public static Page<T> ToPage<T>(this IQueryable<T> source, int size, string? after = null) => Read(source, size, after, async: false, default).Now();

    private static async ValueTask<Page<T>> Read<T>(IQueryable<T> source, int size, string? after, bool async, CancellationToken cancellationToken)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(size);
        var provider = QueryProvider.Of(source, nameof(ToPage));

        // One row more than the page tells whether there is another.
        var query = Keyset.After(source, string.IsNullOrEmpty(after) ? null : PageCursor.Parse(after)).Take(size == int.MaxValue ? size : size + 1);
        var rows = await provider.Call(query.Expression).List<PlacedRow<T>>(async, cancellationToken).ConfigureAwait(false);
        return new([.. rows.Take(size).Select(row => row.Item)], rows.Count > size ? PageCursor.Write(rows[size - 1].Order, rows[size - 1].Keys) : null);
    }
}
