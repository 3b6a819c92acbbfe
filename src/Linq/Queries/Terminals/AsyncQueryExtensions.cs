using System.Linq.Expressions;
using Rowan.Linq.Queries;

namespace Rowan;

/// <summary>The async forms of LINQ's operators that give one value. They also work on a query in memory.</summary>
public static class AsyncQueryExtensions
{
    /// <summary>The first row; throws if there is none.</summary>
    public static Task<T> FirstAsync<T>(this IQueryable<T> source, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.First, source, cancellationToken);

    /// <summary>The first row; throws if there is none. Only rows that meet the condition count.</summary>
    public static Task<T> FirstAsync<T>(this IQueryable<T> source, Expression<Func<T, bool>> predicate, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.First, source, predicate, cancellationToken);

    /// <summary>The first row, or the default.</summary>
    public static Task<T?> FirstOrDefaultAsync<T>(this IQueryable<T> source, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.FirstOrDefault, source, cancellationToken);

    /// <summary>The first row, or the default. Only rows that meet the condition count.</summary>
    public static Task<T?> FirstOrDefaultAsync<T>(
        this IQueryable<T> source, Expression<Func<T, bool>> predicate, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.FirstOrDefault, source, predicate, cancellationToken);

    /// <summary>The only row; throws if there is none or more.</summary>
    public static Task<T> SingleAsync<T>(this IQueryable<T> source, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Single, source, cancellationToken);

    /// <summary>The only row; throws if there is none or more. Only rows that meet the condition count.</summary>
    public static Task<T> SingleAsync<T>(this IQueryable<T> source, Expression<Func<T, bool>> predicate, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Single, source, predicate, cancellationToken);

    /// <summary>The only row, or the default; throws if there are more.</summary>
    public static Task<T?> SingleOrDefaultAsync<T>(this IQueryable<T> source, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.SingleOrDefault, source, cancellationToken);

    /// <summary>The only row, or the default; throws if there are more. Only rows that meet the condition count.</summary>
    public static Task<T?> SingleOrDefaultAsync<T>(
        this IQueryable<T> source, Expression<Func<T, bool>> predicate, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.SingleOrDefault, source, predicate, cancellationToken);

    /// <summary>The last row, by the key if there is no order; throws if there is none.</summary>
    public static Task<T> LastAsync<T>(this IQueryable<T> source, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Last, source, cancellationToken);

    /// <summary>The last row, by the key if there is no order; throws if there is none. Only rows that meet the condition count.</summary>
    public static Task<T> LastAsync<T>(this IQueryable<T> source, Expression<Func<T, bool>> predicate, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Last, source, predicate, cancellationToken);

    /// <summary>The last row, by the key if there is no order, or the default.</summary>
    public static Task<T?> LastOrDefaultAsync<T>(this IQueryable<T> source, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.LastOrDefault, source, cancellationToken);

    /// <summary>The last row, by the key if there is no order, or the default. Only rows that meet the condition count.</summary>
    public static Task<T?> LastOrDefaultAsync<T>(
        this IQueryable<T> source, Expression<Func<T, bool>> predicate, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.LastOrDefault, source, predicate, cancellationToken);

    /// <summary>Whether there is a row.</summary>
    public static Task<bool> AnyAsync<T>(this IQueryable<T> source, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Any, source, cancellationToken);

    /// <summary>Whether there is a row. Only rows that meet the condition count.</summary>
    public static Task<bool> AnyAsync<T>(this IQueryable<T> source, Expression<Func<T, bool>> predicate, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Any, source, predicate, cancellationToken);

    /// <summary>The number of rows.</summary>
    public static Task<int> CountAsync<T>(this IQueryable<T> source, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Count, source, cancellationToken);

    /// <summary>The number of rows. Only rows that meet the condition count.</summary>
    public static Task<int> CountAsync<T>(
        this IQueryable<T> source, Expression<Func<T, bool>> predicate, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Count, source, predicate, cancellationToken);

    /// <summary>The number of rows.</summary>
    public static Task<long> LongCountAsync<T>(this IQueryable<T> source, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.LongCount, source, cancellationToken);

    /// <summary>The number of rows. Only rows that meet the condition count.</summary>
    public static Task<long> LongCountAsync<T>(
        this IQueryable<T> source, Expression<Func<T, bool>> predicate, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.LongCount, source, predicate, cancellationToken);

    /// <summary>Whether every row meets the condition.</summary>
    public static Task<bool> AllAsync<T>(this IQueryable<T> source, Expression<Func<T, bool>> predicate, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.All, source, predicate, cancellationToken);

    /// <summary>Whether some row equals the item.</summary>
    public static Task<bool> ContainsAsync<T>(this IQueryable<T> source, T item, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Contains, source, item, cancellationToken);

    /// <summary>The row at an index from 0; throws if there is none.</summary>
    public static Task<T> ElementAtAsync<T>(this IQueryable<T> source, int index, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.ElementAt, source, index, cancellationToken);

    /// <summary>The row at an index from 0, or the default.</summary>
    public static Task<T?> ElementAtOrDefaultAsync<T>(this IQueryable<T> source, int index, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.ElementAtOrDefault, source, index, cancellationToken);

    /// <summary>The least value.</summary>
    public static Task<T?> MinAsync<T>(this IQueryable<T> source, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Min, source, cancellationToken);

    /// <summary>The least of the selected values.</summary>
    public static Task<TResult?> MinAsync<T, TResult>(
        this IQueryable<T> source, Expression<Func<T, TResult>> selector, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Min, source, selector, cancellationToken);

    /// <summary>The first row with the least key.</summary>
    public static Task<T?> MinByAsync<T, TKey>(
        this IQueryable<T> source, Expression<Func<T, TKey>> keySelector, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.MinBy, source, keySelector, cancellationToken);

    /// <summary>The greatest value.</summary>
    public static Task<T?> MaxAsync<T>(this IQueryable<T> source, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Max, source, cancellationToken);

    /// <summary>The greatest of the selected values.</summary>
    public static Task<TResult?> MaxAsync<T, TResult>(
        this IQueryable<T> source, Expression<Func<T, TResult>> selector, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Max, source, selector, cancellationToken);

    /// <summary>The first row with the greatest key.</summary>
    public static Task<T?> MaxByAsync<T, TKey>(
        this IQueryable<T> source, Expression<Func<T, TKey>> keySelector, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.MaxBy, source, keySelector, cancellationToken);
}
