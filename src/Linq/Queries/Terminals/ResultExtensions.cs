using System.Runtime.CompilerServices;
using Rowan.Core.Execution;
using Rowan.Linq.Execution;
using Rowan.Linq.Parsing;
using Rowan.Linq.Queries;

namespace Rowan;

/// <summary>Reads all rows of a query, into a collection or as a stream. These also work on a query in memory.</summary>
public static class ResultExtensions
{
    /// <summary>All rows. Their lazy members load together.</summary>
    public static Task<List<T>> ToListAsync<T>(this IQueryable<T> source, CancellationToken cancellationToken = default) => source.IsInMemory()
        ? Terminal.InMemory(Enumerable.ToList, source, cancellationToken)
        : Read(source, async: true, cancellationToken).AsTask();

    /// <inheritdoc cref="ToListAsync"/>
    [QueryOperator]
    public static List<T> ToList<T>(this IQueryable<T> source) =>
        source.IsInMemory() ? Enumerable.ToList(source) : Read(source, async: false, default).Now();

    /// <inheritdoc cref="ToListAsync"/>
    public static async Task<T[]> ToArrayAsync<T>(this IQueryable<T> source, CancellationToken cancellationToken = default) =>
        [.. await source.ToListAsync(cancellationToken).ConfigureAwait(false)];

    /// <inheritdoc cref="ToListAsync"/>
    [QueryOperator]
    public static T[] ToArray<T>(this IQueryable<T> source) => [.. source.ToList()];

    /// <summary>All rows, as a set.</summary>
    public static async Task<HashSet<T>> ToHashSetAsync<T>(this IQueryable<T> source, CancellationToken cancellationToken = default) =>
        [.. await source.ToListAsync(cancellationToken).ConfigureAwait(false)];

    /// <summary>All rows, by a key that the client works out.</summary>
    public static Task<Dictionary<TKey, T>> ToDictionaryAsync<T, TKey>(
        this IQueryable<T> source, Func<T, TKey> keySelector, CancellationToken cancellationToken = default)
        where TKey : notnull => source.ToDictionaryAsync(keySelector, row => row, null, cancellationToken);

    /// <summary>A value for each row, by a key. The client works out both.</summary>
    public static Task<Dictionary<TKey, TValue>> ToDictionaryAsync<T, TKey, TValue>(
        this IQueryable<T> source, Func<T, TKey> keySelector, Func<T, TValue> valueSelector, CancellationToken cancellationToken = default)
        where TKey : notnull => source.ToDictionaryAsync(keySelector, valueSelector, null, cancellationToken);

    /// <summary>A value for each row, by a key that the comparer compares. The client works out both.</summary>
    public static async Task<Dictionary<TKey, TValue>> ToDictionaryAsync<T, TKey, TValue>(
        this IQueryable<T> source,
        Func<T, TKey> keySelector,
        Func<T, TValue> valueSelector,
        IEqualityComparer<TKey>? comparer,
        CancellationToken cancellationToken = default)
        where TKey : notnull => (await source.ToListAsync(cancellationToken).ConfigureAwait(false)).ToDictionary(keySelector, valueSelector, comparer);

    /// <summary>The rows as they arrive, in flat memory. Leaving the loop early stops the query.</summary>
    public static IAsyncEnumerable<T> AsAsyncEnumerable<T>(this IQueryable<T> source, CancellationToken cancellationToken = default) =>
        source is Query<T> query && !cancellationToken.CanBeCanceled ? query : Stream(source, cancellationToken);

    private static async IAsyncEnumerable<T> Stream<T>(IQueryable<T> source, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        await foreach (var row in (source as IAsyncEnumerable<T> ?? source.ToAsyncEnumerable()).WithCancellation(cancellationToken).ConfigureAwait(false))
        {
            cancellationToken.ThrowIfCancellationRequested();
            yield return row;
        }
    }

    private static ValueTask<List<T>> Read<T>(IQueryable<T> source, bool async, CancellationToken cancellationToken) =>
        ((QueryProvider)source.Provider).Call(source.Expression).List<T>(async, cancellationToken);
}
