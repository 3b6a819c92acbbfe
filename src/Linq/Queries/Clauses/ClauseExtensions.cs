namespace Rowan;

/// <summary>Filters by a <see cref="Clause{T}"/>.</summary>
public static class ClauseExtensions
{
    /// <summary>The rows that meet the clause.</summary>
    public static IQueryable<T> Where<T>(this IQueryable<T> source, Clause<T> clause) =>
        source.Where((clause ?? throw new ArgumentNullException(nameof(clause))).Predicate);

    /// <summary>The items that meet the clause: in memory, or as SQL on a collection inside a query.</summary>
    public static IEnumerable<T> Where<T>(this IEnumerable<T> source, Clause<T> clause) =>
        source.Where((clause ?? throw new ArgumentNullException(nameof(clause))).Matches);
}
