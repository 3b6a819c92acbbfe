using System.Diagnostics.CodeAnalysis;

namespace Rowan;

/// <summary>
/// A window over the rows of a query, which <see cref="Sql.Over"/> starts and a function such as <see cref="Rank"/> ends.
/// An aggregate covers a frame: the whole partition, or with an order the rows up to this one and those that tie with it.
/// </summary>
[SuppressMessage("Performance", "CA1822", Justification = "The calls are read as a chain in an expression tree, and never run.")]
public sealed class WindowBuilder
{
    private WindowBuilder() { }

    /// <summary>Keeps apart the rows that differ in this key, which may be an anonymous type. It can be repeated.</summary>
    public WindowBuilder PartitionBy<TKey>(TKey key) => throw OnlyInQueries();

    /// <summary>Keeps apart the rows that differ in either key.</summary>
    public WindowBuilder PartitionBy<TFirst, TSecond>(TFirst first, TSecond second) => throw OnlyInQueries();

    /// <summary>Orders each partition, nulls first.</summary>
    public WindowBuilder OrderBy<TKey>(TKey key) => throw OnlyInQueries();

    /// <summary>Orders each partition from the greatest key down, nulls last.</summary>
    public WindowBuilder OrderByDescending<TKey>(TKey key) => throw OnlyInQueries();

    /// <summary>Orders the rows that tie so far.</summary>
    public WindowBuilder ThenBy<TKey>(TKey key) => throw OnlyInQueries();

    /// <summary>Orders the rows that tie so far, from the greatest key down.</summary>
    public WindowBuilder ThenByDescending<TKey>(TKey key) => throw OnlyInQueries();

    /// <summary>
    /// Sets the frame to so many rows before and after this one; null is all of them. <c>Rows(2,
    /// 0)</c> is <c>ROWS BETWEEN 2 PRECEDING AND CURRENT ROW</c>.
    /// </summary>
    public WindowBuilder Rows(int? preceding, int? following) => throw OnlyInQueries();

    /// <summary>The row's place in its partition, from 1. Rows that tie are numbered in any order.</summary>
    public int RowNumber() => throw OnlyInQueries();

    /// <summary>The row's place, which rows that tie share, with gaps after them: 1, 1, 3.</summary>
    public int Rank() => throw OnlyInQueries();

    /// <summary>The row's place, which rows that tie share, without gaps: 1, 1, 2.</summary>
    public int DenseRank() => throw OnlyInQueries();

    /// <summary>Which of so many groups of about equal size the row falls in, from 1. The larger groups come first.</summary>
    public int NTile(int groups) => throw OnlyInQueries();

    /// <summary>The value in the row before, or <c>default</c> if there is none. Cast a number to its nullable type to get a null there.</summary>
    public T? Lag<T>(T value) => throw OnlyInQueries();

    /// <summary>The value so many rows before, or <c>default</c> if there is none.</summary>
    public T? Lag<T>(T value, int offset) => throw OnlyInQueries();

    /// <summary>The value so many rows before, or the fallback if there is none.</summary>
    public T Lag<T>(T value, int offset, T fallback) => throw OnlyInQueries();

    /// <summary>The value in the row after, or <c>default</c> if there is none. Cast a number to its nullable type to get a null there.</summary>
    public T? Lead<T>(T value) => throw OnlyInQueries();

    /// <summary>The value so many rows after, or <c>default</c> if there is none.</summary>
    public T? Lead<T>(T value, int offset) => throw OnlyInQueries();

    /// <summary>The value so many rows after, or the fallback if there is none.</summary>
    public T Lead<T>(T value, int offset, T fallback) => throw OnlyInQueries();

    /// <summary>The value in the first row of the partition, or of the frame that <see cref="Rows"/> set.</summary>
    public T FirstValue<T>(T value) => throw OnlyInQueries();

    /// <summary>The value in the last row of the partition, or of the frame that <see cref="Rows"/> set.</summary>
    public T LastValue<T>(T value) => throw OnlyInQueries();

    /// <summary>The number of rows in the frame.</summary>
    public int Count() => throw OnlyInQueries();

    /// <summary>The number of rows in the frame that meet the condition.</summary>
    public int Count(bool condition) => throw OnlyInQueries();

    /// <summary>The least value in the frame.</summary>
    public T Min<T>(T value) => throw OnlyInQueries();

    /// <summary>The greatest value in the frame.</summary>
    public T Max<T>(T value) => throw OnlyInQueries();

    /// <summary>The sum over the frame.</summary>
    public int Sum(int value) => throw OnlyInQueries();

    /// <summary>The sum of the values in the frame that are not null, which is 0 if all are.</summary>
    public int? Sum(int? value) => throw OnlyInQueries();

    /// <summary>The sum over the frame.</summary>
    public long Sum(long value) => throw OnlyInQueries();

    /// <summary>The sum of the values in the frame that are not null, which is 0 if all are.</summary>
    public long? Sum(long? value) => throw OnlyInQueries();

    /// <summary>The sum over the frame.</summary>
    public float Sum(float value) => throw OnlyInQueries();

    /// <summary>The sum of the values in the frame that are not null, which is 0 if all are.</summary>
    public float? Sum(float? value) => throw OnlyInQueries();

    /// <summary>The sum over the frame.</summary>
    public double Sum(double value) => throw OnlyInQueries();

    /// <summary>The sum of the values in the frame that are not null, which is 0 if all are.</summary>
    public double? Sum(double? value) => throw OnlyInQueries();

    /// <summary>The sum over the frame.</summary>
    public decimal Sum(decimal value) => throw OnlyInQueries();

    /// <summary>The sum of the values in the frame that are not null, which is 0 if all are.</summary>
    public decimal? Sum(decimal? value) => throw OnlyInQueries();

    /// <summary>The average over the frame.</summary>
    public double Average(int value) => throw OnlyInQueries();

    /// <summary>The average of the values in the frame that are not null, which is null if all are.</summary>
    public double? Average(int? value) => throw OnlyInQueries();

    /// <summary>The average over the frame.</summary>
    public double Average(long value) => throw OnlyInQueries();

    /// <summary>The average of the values in the frame that are not null, which is null if all are.</summary>
    public double? Average(long? value) => throw OnlyInQueries();

    /// <summary>The average over the frame.</summary>
    public float Average(float value) => throw OnlyInQueries();

    /// <summary>The average of the values in the frame that are not null, which is null if all are.</summary>
    public float? Average(float? value) => throw OnlyInQueries();

    /// <summary>The average over the frame.</summary>
    public double Average(double value) => throw OnlyInQueries();

    /// <summary>The average of the values in the frame that are not null, which is null if all are.</summary>
    public double? Average(double? value) => throw OnlyInQueries();

    /// <summary>The average over the frame.</summary>
    public decimal Average(decimal value) => throw OnlyInQueries();

    /// <summary>The average of the values in the frame that are not null, which is null if all are.</summary>
    public decimal? Average(decimal? value) => throw OnlyInQueries();

    internal static InvalidOperationException OnlyInQueries() =>
        new("A window is worked out by the database. Use Sql.Over() inside the Select or OrderBy of a Rowan query.");
}
