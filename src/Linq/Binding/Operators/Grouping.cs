using System.Linq.Expressions;
using Rowan.Core.Mapping;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Logic;
using Rowan.Linq.Binding.Selects;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Operators;

/// <summary><c>GroupBy</c> and <c>CountBy</c>.</summary>
internal static class Grouping
{
    public static Scope GroupBy(OperatorCall call)
    {
        var selectors = Enumerable.Range(2, call.Count - 2).Select(call.Lambda).ToList();
        var scope = GroupBy(call, selectors.Find(s => s.Parameters.Count == 1));
        return selectors.Find(s => s.Parameters.Count == 2) is { } result
            ? scope.Project(result.Body, _ => result.Apply(((GroupShape)scope.Select.Shape).Key, scope.Select.Shape))
            : scope;
    }

    public static Scope CountBy(OperatorCall call)
    {
        var scope = GroupBy(call, element: null);
        var group = (GroupShape)scope.Select.Shape;
        scope.Select.Shape = scope.Bind(
            Expression.New(call.Node.Type.ElementType()!.GetConstructors()[0], group.Key, Calls.Call(nameof(Enumerable.Count), group)));
        return scope;
    }

    /// <summary>The select's order if it is by the given values alone, and so survives merging the rows that share them; else null.</summary>
    public static List<SqlOrdering>? OrderWithin(SelectBuilder select, List<SqlExpr> values)
    {
        var order = select.NeededOrder();
        var within = order.TakeWhile(ordering => values.Contains(ordering.Key)).ToList();
        return within.Count == order.Count || within.Count == values.Count ? within : null;
    }

    /// <summary>Groups by the keys. With a row number, groups come in the order of their first rows, as in LINQ.</summary>
    public static void Group(Scope scope, List<SqlExpr> keys, SqlExpr? place)
    {
        var select = scope.Select;
        select.Order = place is null ? OrderWithin(select, keys) ?? [] : [new(new SqlAggregate("min", [place], place.Type, IsNullable: false))];
        (select.GroupBy, select.Identity) = (keys, [.. keys]);
    }

    private static Scope GroupBy(OperatorCall call, LambdaExpression? element)
    {
        var (scope, keySelector) = (call.Source(), call.Lambda(1));
        var select = scope.Select;
        select.MakePlain();
        select.PrepareFor(keySelector);
        var (key, keys) = EqualityKeys.Of(scope, scope.Apply(keySelector));

        // Keys become plain columns first: an engine may not see that a computed key in a subquery is the one grouped by.
        var place = OrderWithin(select, keys) is null ? Pushdown.RowNumber(scope, new([], select.NeededOrder())) : null;
        SqlExpr? lifted = null;
        if (place is not null || keys.Count == 0 || keys.Exists(k => k is not SqlColumn || !select.Uses(k)))
        {
            var before = keys.Count > 0 ? keys : [scope.Literal(1)];
            var after = select.PushDown(place is null ? before : [.. before, place]);
            key = ShapeMapper.Map(key, value => before.IndexOf(value) is >= 0 and var i ? after[i] : value);
            (keys, lifted) = ([.. after.Take(before.Count)], place is null ? null : after[^1]);
        }

        var rows = new GroupedRows(select, element is null ? select.Shape : scope.Apply(element), select.StableOrder());
        var row = keySelector.Parameters[0];
        Expression elements = Calls.Call(nameof(Enumerable.Where), call[0], Expression.Lambda(Match.Same(keySelector.Body, key), row));
        if (element is not null) elements = Calls.Map(nameof(Enumerable.Select), elements, element);

        Group(scope, keys, lifted);
        select.Shape = new GroupShape(
            key.As(keySelector.ReturnType),
            elements,
            typeof(IGrouping<,>).MakeGenericType(keySelector.ReturnType, element?.ReturnType ?? row.Type),
            rows);
        return scope;
    }
}
