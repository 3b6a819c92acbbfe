using System.Linq.Expressions;
using Rowan.Core.Mapping;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Functions;
using Rowan.Linq.Binding.Operators;
using Rowan.Linq.Binding.Selects;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Collections;

/// <summary><c>string.Join</c> and <c>string.Concat</c> over rows of the database.</summary>
internal static class TextAggregates
{
    /// <summary>Null for any other call, or where only the client can write the elements as text. The arguments are already bound.</summary>
    public static ScalarShape? Bind(Scope scope, MethodCallExpression call)
    {
        if (call.Method.DeclaringType != typeof(string) || call.Method.GetParameters() is not [.., { ParameterType: var last }]) return null;
        var separator = (call.Method.Name, call.Arguments) switch
        {
            (nameof(string.Join), [var given, _]) => given,
            (nameof(string.Concat), [_]) => Expression.Constant(""),
            _ => null,
        };
        if (separator is null || last.ElementType() is null) return null;

        var items = call.Arguments[^1];
        if (items is not SequenceShape { IsLocal: true }) return NestedQueries.IsInDatabase(items) ? Join(scope, items, separator) : null;
        try
        {
            return Join(scope, items, separator);
        }
        catch (QueryTranslationException)
        {
            // The client can still run a query over a local collection.
            return null;
        }
    }

    private static ScalarShape? Join(Scope scope, Expression items, Expression separator)
    {
        var sql = new Calculator(scope.Values);
        if (sql.OrElse(Formatting.Text(sql, separator), "") is not { } between) return null;
        var joined = InGroup(scope, items, between) ?? InSubquery(scope.Sequence(items), between);
        return joined is null ? null : new ScalarShape(sql.OrElse(joined, "")!, typeof(string));
    }

    private static SqlExpr? InGroup(Scope scope, Expression items, SqlExpr separator) =>
        GroupRows.Of(scope, items) is { IsDistinct: false } rows && TextOf(scope, rows.Element) is { } text
        && separator is SqlLiteral or SqlParameter && scope.Select.OwnsAggregateOf([text, .. rows.Order.Select(ordering => ordering.Key)])
            ? Joined(text, separator, rows.Order) with { Filter = rows.Filter }
            : null;

    private static SqlSubquery? InSubquery(Scope rows, SqlExpr separator)
    {
        var select = rows.Select;
        select.MakePlain();
        if (TextOf(rows, select.Shape) is not { } text || SqlFacts.HasAggregate(separator)) return null;
        if (!select.OwnsAggregateOf([text, separator, .. select.StableOrder().Select(ordering => ordering.Key)])) text = select.PushDown(text)[0];
        return select.Subquery(Joined(text, separator, select.StableOrder()));
    }

    /// <summary>SQL would leave out a null and its separator, where C# writes it as empty.</summary>
    private static SqlExpr? TextOf(Scope scope, Expression element)
    {
        var sql = new Calculator(scope.Values);
        return sql.OrElse(Formatting.Text(sql, element), "");
    }

    private static SqlAggregate Joined(SqlExpr text, SqlExpr separator, Nodes<SqlOrdering> order) =>
        new("string_agg", [text, separator], new(separator.Type.Store), IsNullable: true) { OrderBy = order };
}
