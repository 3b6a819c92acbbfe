using System.Linq.Expressions;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Logic;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Operators;

/// <summary>
/// Reads <c>g.Where(…).Select(…).Distinct()</c> as the argument of an aggregate of the grouped select itself, so that it needs
/// no subquery.
/// </summary>
internal static class GroupRows
{
    /// <summary>The rows that a sequence stands for; null if it is not a group of this select, or does more to it than an aggregate can.</summary>
    public static GroupedRows? Of(Scope scope, Expression sequence) => sequence.WithoutCasts() switch
    {
        GroupShape { Rows: { } rows } when rows.Select == scope.Select && !rows.Select.InAggregate => rows,
        SequenceShape nested => Of(scope, nested.Query),
        MethodCallExpression call when Calls.IsOperator(call.Method) && call.Arguments.Count is 1 or 2 && Of(scope, call.Arguments[0]) is { } rows =>
            Then(scope, rows, call),
        _ => null,
    };

    /// <summary>The same, of the rows that pass a test, if there is one.</summary>
    public static GroupedRows? Of(Scope scope, Expression sequence, LambdaExpression? predicate) =>
        Of(scope, sequence) is var rows && rows is not null && predicate is not null ? Where(scope, rows, predicate) : rows;

    /// <summary>SQL gives an aggregate that uses only the outer row to the outer query, so such a value needs a subquery.</summary>
    public static bool CanAggregate(Scope scope, SqlExpr value) => scope.Select.OwnsAggregateOf(value);

    public static Expression Apply(Scope scope, GroupedRows rows, LambdaExpression lambda)
    {
        scope.Select.InAggregate = true;
        try
        {
            return scope.Bind(lambda.Apply(rows.Element));
        }
        finally
        {
            scope.Select.InAggregate = false;
        }
    }

    private static GroupedRows? Where(Scope scope, GroupedRows rows, LambdaExpression predicate) =>
        scope.Predicates.And(rows.Filter, scope.Condition(Apply(scope, rows, predicate))) is var filter && CanAggregate(scope, filter)
            ? rows with { Filter = filter }
            : null;

    private static GroupedRows Sort(Scope scope, GroupedRows rows, LambdaExpression key, MethodCallExpression call)
    {
        var descending = call.Method.Name.EndsWith("Descending", StringComparison.Ordinal);
        var keys = SortKeys.Of(scope, Apply(scope, rows, key)).Select(value => new SqlOrdering(value, descending, scope.Translation.EngineNullOrder));
        List<SqlOrdering> sorted = [.. rows.Order.Take(rows.SortedKeys), .. keys];
        return rows with { Order = [.. sorted, .. rows.Order.Skip(rows.SortedKeys)], SortedKeys = sorted.Count };
    }

    private static GroupedRows? Then(Scope scope, GroupedRows rows, MethodCallExpression call) => (call.Method.Name, call.Arguments[^1].AsLambda()) switch
    {
        ("AsEnumerable" or "AsQueryable" or "ToList" or "ToArray", _) => rows,
        ("Where", { Parameters.Count: 1 } predicate) => Where(scope, rows, predicate),
        ("Select", { Parameters.Count: 1 } selector) when !rows.IsDistinct => rows with { Element = Apply(scope, rows, selector) },
        ("OrderBy" or "OrderByDescending", { } key) => Sort(scope, rows with { SortedKeys = 0 }, key, call),
        ("ThenBy" or "ThenByDescending", { } key) => Sort(scope, rows, key, call),
        ("Distinct", _) when call.Arguments.Count == 1 && rows.Element is ScalarShape scalar && CanAggregate(scope, scalar.Sql) =>
            rows with { IsDistinct = true },
        _ => null,
    };
}
