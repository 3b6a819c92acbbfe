using System.Linq.Expressions;
using Rowan.Linq.Queries;

namespace Rowan;

/// <summary>
/// Sorts and filters by a member whose name arrives at run time, such as <c>"name"</c> or <c>"Author.Name"</c>. The name is
/// checked against the model, whatever its case, and never reaches SQL: an unknown one is a <see cref="MappingException"/>.
/// </summary>
public static class MemberNameExtensions
{
    /// <summary>Sorts by the named member.</summary>
    public static IOrderedQueryable<T> OrderByMember<T>(this IQueryable<T> source, string member, bool descending = false) =>
        Sort(source, descending ? nameof(Queryable.OrderByDescending) : nameof(Queryable.OrderBy), member);

    /// <summary>Breaks ties by the named member.</summary>
    public static IOrderedQueryable<T> ThenByMember<T>(this IOrderedQueryable<T> source, string member, bool descending = false) =>
        Sort(source, descending ? nameof(Queryable.ThenByDescending) : nameof(Queryable.ThenBy), member);

    /// <summary>Keeps the rows whose named member equals the value. Text is parsed to the member's type, in the invariant culture.</summary>
    public static IQueryable<T> WhereMember<T>(this IQueryable<T> source, string member, object? value) =>
        source.WhereMember(member, MemberTest.Equal, value);

    /// <summary>
    /// Keeps the rows whose named member passes a test against the value. Text is parsed to the member's type, in the invariant culture.
    /// </summary>
    public static IQueryable<T> WhereMember<T>(this IQueryable<T> source, string member, MemberTest test, object? value)
    {
        var row = Expression.Parameter(typeof(T), "x");
        var path = MemberPaths.Resolve(source, row, member);
        return source.Where(
            Expression.Lambda<Func<T, bool>>(MemberTests.Build(path, MemberPaths.ConverterOf(source, (MemberExpression)path), test, value), row));
    }

    private static IOrderedQueryable<T> Sort<T>(IQueryable<T> source, string method, string member)
    {
        var row = Expression.Parameter(typeof(T), "x");
        var key = Expression.Lambda(MemberPaths.Resolve(source, row, member), row);
        return (IOrderedQueryable<T>)source.Provider.CreateQuery<T>(
            Expression.Call(typeof(Queryable), method, [typeof(T), key.ReturnType], source.Expression, key));
    }
}
