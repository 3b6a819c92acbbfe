using System.Linq.Expressions;
using Rowan.Core.Mapping;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Logic;
using Rowan.Linq.Binding.Selects;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Operators;

/// <summary>
/// <c>Concat</c>, <c>Union</c>, <c>Intersect</c>, <c>Except</c> and their kin. SQL's own operators lose the order, so they serve
/// only where there is none.
/// </summary>
internal static class SetOperators
{
    public static Scope Bind(OperatorCall call)
    {
        var (outer, left) = (call.Outer, call.Source());
        var type = call.Node.Type.ElementType()!;
        if (call.Name is nameof(Queryable.Intersect) or nameof(Queryable.Except))
        {
            return left.Select.Order.Count == 0 && outer.Sequence(call[1]).Select is var other && !ShapeMapper.HasLocalRows(other.Shape)
                ? Combine(outer, Enum.Parse<SetOperator>(call.Name), left.Select, other)
                : Deduplication.Distinct(left.Filter(Membership(call, Calls.Over(call[0], row => row))));
        }

        var right = outer.Sequence(call[1]).Select;
        (left.Select.Shape, right.Shape) = (Conditions.Retype(left.Select.Shape, type), Conditions.Retype(right.Shape, type));
        Scope both;
        if (call.Name == nameof(Queryable.Concat) || (Deduplication.NeverRepeats(call[0]) && Deduplication.NeverRepeats(call[1])))
        {
            both = Concat(outer, left.Select, right);
        }
        else if (IsOrdered(left.Select, right))
        {
            both = Deduplication.Distinct(Concat(outer, left.Select, right));
        }
        else
        {
            both = Combine(outer, SetOperator.Union, left.Select, right);
        }

        both.Select.Shape = both.Select.Shape.As(type);
        return both;
    }

    public static Scope BindByKey(OperatorCall call) => Deduplication.DistinctBy(
        call.Name == nameof(Queryable.UnionBy)
            ? Concat(call.Outer, call.Source().Select, call.Outer.Sequence(call[1]).Select, keepOrder: true)
            : call.Source().Filter(Membership(call, call.Lambda(2))),
        call.Lambda(2));

    public static Scope AddOne(OperatorCall call)
    {
        var (rows, one) = (call.Source().Select, SequenceBinder.OneRow(call.Outer, call.Outer.Bind(call[1])));
        return call.Name == nameof(Queryable.Append)
            ? Concat(call.Outer, rows, one, keepOrder: true)
            : Concat(call.Outer, one, rows, keepOrder: true);
    }

    public static Scope Concat(Scope outer, SelectBuilder left, SelectBuilder right, bool keepOrder = false)
    {
        if (!keepOrder && !IsOrdered(left, right)) return Combine(outer, SetOperator.UnionAll, left, right);

        (SqlExpr, SqlExpr)[] places = [(outer.Literal(1), outer.Literal(2)), (outer.In(left).NumberRows(), outer.In(right).NumberRows())];
        return Combine(outer, SetOperator.UnionAll, left, right, places);
    }

    private static bool IsOrdered(SelectBuilder left, SelectBuilder right) => left.Order.Count + right.Order.Count > 0;

    private static LambdaExpression Membership(OperatorCall call, LambdaExpression key)
    {
        var contains = Calls.Call(nameof(Enumerable.Contains), call[1], key.Body);
        return Expression.Lambda(
            call.Name.StartsWith(nameof(Queryable.Except), StringComparison.Ordinal) ? Expression.Not(contains) : contains, key.Parameters);
    }

    private static Scope Combine(
        Scope outer, SetOperator kind, SelectBuilder left, SelectBuilder right, (SqlExpr Left, SqlExpr Right)[]? order = null)
    {
        foreach (var side in new[] { left, right })
        {
            if (side.IsPaged || side.Lock is not null || side.Distinct is not null) side.PushDown();
            side.Shape = kind == SetOperator.UnionAll ? EqualityKeys.Settle(outer, side.Shape) : EqualityKeys.Of(outer, side.Shape).Shape;
        }

        var columns = new SetAlignment(outer, kind);
        var shape = columns.Merge(left.Shape, right.Shape);
        var places = order?.Select(pair => columns.Combine(pair.Left, pair.Right)).ToList();
        var query = new SqlSetOperation(kind, left.Build(columns.Left), right.Build(columns.Right));
        return outer.In(new(outer.Select)
        {
            From = new SqlDerivedTable(query, columns.Alias),
            Shape = shape,
            Order = places?.ConvertAll(place => new SqlOrdering(place)) ?? [],
            Identity = kind == SetOperator.UnionAll ? places : [.. ShapeMapper.Values(shape).Distinct()],
        });
    }
}
