using System.Linq.Expressions;
using Rowan.Core.Mapping;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Logic;
using Rowan.Linq.Binding.Selects;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Execution;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Operators;

/// <summary>The operators that pick one element: <c>First</c>, <c>Single</c>, <c>Last</c>, <c>ElementAt</c>, <c>MinBy</c> and <c>MaxBy</c>.</summary>
internal static class Elements
{
    public static bool Handles(MethodCallExpression call) => Verb(call) switch
    {
        "First" or "Single" or "Last" or "MinBy" or "MaxBy" => true,
        "ElementAt" => call.Arguments[1].Type == typeof(int),
        _ => false,
    };

    /// <summary>The element as a value inside another query.</summary>
    public static Expression Bind(OperatorCall call)
    {
        var (scope, pick, fallback) = Narrow(call);
        var select = scope.Select;
        if (pick.IsSingle) select.Limit = scope.Literal(1);
        if (select.Distinct is not null) select.PushDown();

        var shape = select.Shape;
        var value = ShapeMapper.Map(shape, sql => select.Subquery(sql));
        var isNeverNull = shape is ScalarShape { Sql.IsNullable: false };
        var marker = select.Subquery(shape switch
        {
            ScalarShape scalar when isNeverNull => scalar.Sql,
            EntityShape entity when entity.Key.FirstOrDefault() is { IsNullable: false } key => key,
            _ => scope.Literal(1),
        });
        value = pick.AllowsNone ? Absence.OrDefault(call.Outer, value, marker, fallback, isNeverNull) : Absence.Propagate(call.Outer, value, marker);
        return value is ScalarShape && !pick.IsSingle && (pick.AllowsNone || !call.Node.Type.CanBeNull())
            ? value
            : new ElementShape(value, call.Node);
    }

    /// <summary>The select of the rows that decide the result, how to pick from them, and the value to give if there are none.</summary>
    public static (Scope Rows, Pick Pick, Expression? Fallback) Narrow(OperatorCall call)
    {
        var verb = Verb(call.Node);
        var pick = new Pick(
            IsSingle: verb == "Single",
            AllowsNone: verb != call.Name || (verb is "MinBy" or "MaxBy" && call.Node.Type.CanBeNull()),
            IsIndexed: verb == "ElementAt");
        var fallback = verb is "First" or "Single" or "Last" && call.Node.Method.GetParameters()[^1].Name == "defaultValue"
            ? call.Outer.Bind(call[call.Count - 1])
            : null;
        if (verb is "First" or "Single" or "Last" && call.Count > (fallback is null ? 1 : 2)) call.Lambda(1);

        var rows = verb switch
        {
            "Last" => Reordering.Reverse(call.FilteredSource()),
            "ElementAt" => At(call.Source(), call.Outer.Bind(call[1])),
            "MinBy" or "MaxBy" => Extreme(call.Source(), call.Lambda(1), largest: verb == "MaxBy"),
            _ => call.FilteredSource(),
        };
        return (Paging.Take(rows, pick.IsSingle ? 2 : 1), pick, fallback);
    }

    public static string Verb(MethodCallExpression call) => call.Method.Name.Replace("OrDefault", "", StringComparison.Ordinal);

    private static Scope At(Scope scope, Expression index)
    {
        if (index is ConstantExpression { Value: int and >= 0 }) return Paging.Page(scope, index, take: false);
        var isInRange = SqlValues.IsLocal(index)
            ? SqlValues.Compute(index, typeof(bool), i => (int)i! >= 0)
            : (Expression)Expression.GreaterThanOrEqual(index, Expression.Constant(0));
        return Paging.Page(scope.Filter(isInRange), index, take: false);
    }

    /// <summary>LINQ passes over null keys, unless there are no others.</summary>
    public static Scope Extreme(Scope scope, LambdaExpression key, bool largest)
    {
        var order = scope.Sort(key, largest).Select.Order;
        if (order is [{ Key.IsNullable: true } first, ..])
        {
            if (scope.Select.Distinct is not null) scope.Select.PushDown();
            first = scope.Select.Order[0];
            scope.Select.Order.Insert(0, new(scope.Predicates.IsNull(first.Key)));
        }

        return scope;
    }
}
