using System.Linq.Expressions;
using Rowan.Linq.Queries;

namespace Rowan;

/// <summary>The async forms of <c>Sum</c> and <c>Average</c>. They also work on a query in memory.</summary>
public static class AsyncArithmeticExtensions
{
    /// <summary>The sum, which is 0 for no rows.</summary>
    public static Task<int> SumAsync(this IQueryable<int> source, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Sum, source, cancellationToken);

    /// <summary>The sum, which is 0 for no rows.</summary>
    public static Task<int> SumAsync<T>(this IQueryable<T> source, Expression<Func<T, int>> selector, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Sum, source, selector, cancellationToken);

    /// <summary>The sum, which is 0 for no rows.</summary>
    public static Task<int?> SumAsync(this IQueryable<int?> source, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Sum, source, cancellationToken);

    /// <summary>The sum, which is 0 for no rows.</summary>
    public static Task<int?> SumAsync<T>(this IQueryable<T> source, Expression<Func<T, int?>> selector, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Sum, source, selector, cancellationToken);

    /// <summary>The sum, which is 0 for no rows.</summary>
    public static Task<long> SumAsync(this IQueryable<long> source, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Sum, source, cancellationToken);

    /// <summary>The sum, which is 0 for no rows.</summary>
    public static Task<long> SumAsync<T>(this IQueryable<T> source, Expression<Func<T, long>> selector, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Sum, source, selector, cancellationToken);

    /// <summary>The sum, which is 0 for no rows.</summary>
    public static Task<long?> SumAsync(this IQueryable<long?> source, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Sum, source, cancellationToken);

    /// <summary>The sum, which is 0 for no rows.</summary>
    public static Task<long?> SumAsync<T>(
        this IQueryable<T> source, Expression<Func<T, long?>> selector, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Sum, source, selector, cancellationToken);

    /// <summary>The sum, which is 0 for no rows.</summary>
    public static Task<float> SumAsync(this IQueryable<float> source, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Sum, source, cancellationToken);

    /// <summary>The sum, which is 0 for no rows.</summary>
    public static Task<float> SumAsync<T>(
        this IQueryable<T> source, Expression<Func<T, float>> selector, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Sum, source, selector, cancellationToken);

    /// <summary>The sum, which is 0 for no rows.</summary>
    public static Task<float?> SumAsync(this IQueryable<float?> source, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Sum, source, cancellationToken);

    /// <summary>The sum, which is 0 for no rows.</summary>
    public static Task<float?> SumAsync<T>(
        this IQueryable<T> source, Expression<Func<T, float?>> selector, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Sum, source, selector, cancellationToken);

    /// <summary>The sum, which is 0 for no rows.</summary>
    public static Task<double> SumAsync(this IQueryable<double> source, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Sum, source, cancellationToken);

    /// <summary>The sum, which is 0 for no rows.</summary>
    public static Task<double> SumAsync<T>(
        this IQueryable<T> source, Expression<Func<T, double>> selector, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Sum, source, selector, cancellationToken);

    /// <summary>The sum, which is 0 for no rows.</summary>
    public static Task<double?> SumAsync(this IQueryable<double?> source, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Sum, source, cancellationToken);

    /// <summary>The sum, which is 0 for no rows.</summary>
    public static Task<double?> SumAsync<T>(
        this IQueryable<T> source, Expression<Func<T, double?>> selector, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Sum, source, selector, cancellationToken);

    /// <summary>The sum, which is 0 for no rows.</summary>
    public static Task<decimal> SumAsync(this IQueryable<decimal> source, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Sum, source, cancellationToken);

    /// <summary>The sum, which is 0 for no rows.</summary>
    public static Task<decimal> SumAsync<T>(
        this IQueryable<T> source, Expression<Func<T, decimal>> selector, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Sum, source, selector, cancellationToken);

    /// <summary>The sum, which is 0 for no rows.</summary>
    public static Task<decimal?> SumAsync(this IQueryable<decimal?> source, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Sum, source, cancellationToken);

    /// <summary>The sum, which is 0 for no rows.</summary>
    public static Task<decimal?> SumAsync<T>(
        this IQueryable<T> source, Expression<Func<T, decimal?>> selector, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Sum, source, selector, cancellationToken);

    /// <summary>The average; throws for no rows.</summary>
    public static Task<double> AverageAsync(this IQueryable<int> source, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Average, source, cancellationToken);

    /// <summary>The average; throws for no rows.</summary>
    public static Task<double> AverageAsync<T>(
        this IQueryable<T> source, Expression<Func<T, int>> selector, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Average, source, selector, cancellationToken);

    /// <summary>The average, or null for no values.</summary>
    public static Task<double?> AverageAsync(this IQueryable<int?> source, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Average, source, cancellationToken);

    /// <summary>The average, or null for no values.</summary>
    public static Task<double?> AverageAsync<T>(
        this IQueryable<T> source, Expression<Func<T, int?>> selector, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Average, source, selector, cancellationToken);

    /// <summary>The average; throws for no rows.</summary>
    public static Task<double> AverageAsync(this IQueryable<long> source, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Average, source, cancellationToken);

    /// <summary>The average; throws for no rows.</summary>
    public static Task<double> AverageAsync<T>(
        this IQueryable<T> source, Expression<Func<T, long>> selector, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Average, source, selector, cancellationToken);

    /// <summary>The average, or null for no values.</summary>
    public static Task<double?> AverageAsync(this IQueryable<long?> source, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Average, source, cancellationToken);

    /// <summary>The average, or null for no values.</summary>
    public static Task<double?> AverageAsync<T>(
        this IQueryable<T> source, Expression<Func<T, long?>> selector, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Average, source, selector, cancellationToken);

    /// <summary>The average; throws for no rows.</summary>
    public static Task<float> AverageAsync(this IQueryable<float> source, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Average, source, cancellationToken);

    /// <summary>The average; throws for no rows.</summary>
    public static Task<float> AverageAsync<T>(
        this IQueryable<T> source, Expression<Func<T, float>> selector, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Average, source, selector, cancellationToken);

    /// <summary>The average, or null for no values.</summary>
    public static Task<float?> AverageAsync(this IQueryable<float?> source, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Average, source, cancellationToken);

    /// <summary>The average, or null for no values.</summary>
    public static Task<float?> AverageAsync<T>(
        this IQueryable<T> source, Expression<Func<T, float?>> selector, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Average, source, selector, cancellationToken);

    /// <summary>The average; throws for no rows.</summary>
    public static Task<double> AverageAsync(this IQueryable<double> source, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Average, source, cancellationToken);

    /// <summary>The average; throws for no rows.</summary>
    public static Task<double> AverageAsync<T>(
        this IQueryable<T> source, Expression<Func<T, double>> selector, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Average, source, selector, cancellationToken);

    /// <summary>The average, or null for no values.</summary>
    public static Task<double?> AverageAsync(this IQueryable<double?> source, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Average, source, cancellationToken);

    /// <summary>The average, or null for no values.</summary>
    public static Task<double?> AverageAsync<T>(
        this IQueryable<T> source, Expression<Func<T, double?>> selector, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Average, source, selector, cancellationToken);

    /// <summary>The average; throws for no rows.</summary>
    public static Task<decimal> AverageAsync(this IQueryable<decimal> source, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Average, source, cancellationToken);

    /// <summary>The average; throws for no rows.</summary>
    public static Task<decimal> AverageAsync<T>(
        this IQueryable<T> source, Expression<Func<T, decimal>> selector, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Average, source, selector, cancellationToken);

    /// <summary>The average, or null for no values.</summary>
    public static Task<decimal?> AverageAsync(this IQueryable<decimal?> source, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Average, source, cancellationToken);

    /// <summary>The average, or null for no values.</summary>
    public static Task<decimal?> AverageAsync<T>(
        this IQueryable<T> source, Expression<Func<T, decimal?>> selector, CancellationToken cancellationToken = default) =>
        Terminal.Run(Queryable.Average, source, selector, cancellationToken);
}
