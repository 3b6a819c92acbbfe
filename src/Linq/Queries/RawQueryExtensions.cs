using Rowan.Linq.Execution;
using Rowan.Linq.Queries;
using Rowan.Linq.Raw;

namespace Rowan;

/// <summary>Queries in SQL. Every hole becomes a parameter. The <c>Raw</c> twins take text built at run time, with holes written <c>{0}</c>.</summary>
public static class RawQueryExtensions
{
    /// <summary>A whole query, read into entities, scalars or any class by the names of its columns. LINQ can be composed on it.</summary>
    public static IQueryable<T> Query<T>(this DataContext context, FormattableString sql) => context.QueryRaw<T>(sql.Format, sql.GetArguments());

    /// <inheritdoc cref="Query"/>
    public static IQueryable<T> QueryRaw<T>(this DataContext context, string sql, params object?[] values) =>
        context.Provider.CreateQuery<T>(RawSqlExpression.Of(sql, values ?? [null], typeof(IQueryable<T>)));

    /// <summary>Keeps the rows that meet a condition on the columns of their table.</summary>
    public static IQueryable<T> WhereSql<T>(this IQueryable<T> source, FormattableString condition) =>
        source.WhereSqlRaw(condition.Format, condition.GetArguments());

    /// <inheritdoc cref="WhereSql"/>
    public static IQueryable<T> WhereSqlRaw<T>(this IQueryable<T> source, string condition, params object?[] values)
    {
        QueryProvider.Of(source, nameof(WhereSql));
        return source.Where(RawSqlExpression.Condition<T>(condition, values ?? [null]));
    }

    /// <summary>Appends joins, filters, an order or a limit to <c>SELECT … FROM table</c>, in which the table has its own name.</summary>
    public static IQueryable<T> WithSql<T>(this IQueryable<T> source, FormattableString tail) where T : class =>
        source.WithSqlRaw(tail.Format, tail.GetArguments());

    /// <inheritdoc cref="WithSql"/>
    public static IQueryable<T> WithSqlRaw<T>(this IQueryable<T> source, string tail, params object?[] values) where T : class
    {
        QueryProvider.Of(source, nameof(WithSql));
        return source.Then<T>(
            new Func<IQueryable<T>, string, IQueryable<T>>(RawSources.WithTail), RawSqlExpression.Of(tail, values ?? [null], typeof(string)));
    }
}
