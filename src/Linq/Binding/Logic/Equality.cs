using System.Linq.Expressions;
using Rowan.Core.Mapping;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Functions;
using Rowan.Linq.Binding.Objects;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Logic;

/// <summary>Binds comparisons: of scalars with C#'s nulls, of entities by key, and of anonymous types, tuples and records member by member.</summary>
internal static class Equality
{
    public static Expression Bind(Scope scope, BinaryExpression node)
    {
        var (l, r) = Operands.Unwidened(node.Left, node.Right);
        var (left, right) = (scope.Bind(l), scope.Bind(r));
        Expression OnClient() => node.Update(left.As(node.Left.Type), null, right.As(node.Right.Type));
        if (SqlValues.IsLocal(left) && SqlValues.IsLocal(right)) return SqlValues.Compute(OnClient());

        var condition = node.IsLiftedToNull ? null : node.NodeType switch
        {
            ExpressionType.Equal => Operator(scope, node, left, right),
            ExpressionType.NotEqual => Operator(scope, node, left, right) is { } equal ? scope.Predicates.Not(equal) : null,
            ExpressionType.LessThan => Order(scope, Comparison.Less, left, right),
            ExpressionType.LessThanOrEqual => Order(scope, Comparison.LessOrEqual, left, right),
            ExpressionType.GreaterThan => Order(scope, Comparison.Greater, left, right),
            _ => Order(scope, Comparison.GreaterOrEqual, left, right),
        };
        return condition is not null ? scope.Truth(ThreeWayComparison.Simplify(condition, scope.Predicates)) : OnClient();
    }

    public static SqlExpr Same(Scope scope, Expression left, Expression right) =>
        TrySame(scope, left, right) ?? throw (EqualityKeys.Reason(left) ?? EqualityKeys.Reason(right)
            ?? Refusal.Of(Match.Same(left, right), "the two sides are stored in different forms"));

    public static SqlExpr JoinKeys(Scope scope, Expression left, Expression right)
    {
        if (Operands.Compared(scope, left, right) is var (l, r)) return scope.Predicates.Compare(Comparison.Equal, l, r);
        var isNull = left.Type.CanBeNull() ? Absence.IsNull(scope, left) : null;
        return scope.Predicates.And(isNull is null ? null : scope.Predicates.Not(isNull), Same(scope, left, right));
    }

    /// <summary>What <c>Equals</c> would answer; null if SQL cannot tell.</summary>
    public static SqlExpr? TrySame(Scope scope, Expression left, Expression right)
    {
        var p = scope.Predicates;
        (left, right) = (left.Plain(), right.Plain());
        if (SqlValues.IsLocal(left) && !SqlValues.IsLocal(right)) (left, right) = (right, left);
        if (SqlValues.IsLocal(left))
        {
            return Conditions.From(
                scope, SqlValues.Compute(Expression.Call(typeof(object), nameof(Equals), null, left.As(typeof(object)), right.As(typeof(object)))));
        }

        if (SqlValues.IsLocal(right) && scope.Values.IsNull(right)) return Absence.IsNull(scope, left);
        if (left is ConditionalExpression first) return Conditions.Either(scope, first, branch => TrySame(scope, branch, right));
        if (right is ConditionalExpression second) return Conditions.Either(scope, second, branch => TrySame(scope, left, branch));
        if (left is ScalarShape || right is ScalarShape) return Scalars(scope, left, right);

        if (left.Required() is SequenceShape { Navigation: not null } a && right.Required() is SequenceShape { Navigation: not null } b)
        {
            return a.Navigation == b.Navigation
                ? TrySame(scope, a.Owner!, b.Owner!)
                : p.And(Absence.IsNull(scope, left), Absence.IsNull(scope, right));
        }

        var model = left.Required() is LocalShape ? right.Required() : left.Required();
        if (!model.Type.IsAssignableFrom(right.Type) && !right.Type.IsAssignableFrom(model.Type)) return p.Constant(false);
        if (EqualityKeys.EqualityMembers(model) is not { } members) return null;
        SqlExpr? SameMember(System.Reflection.MemberInfo member) =>
            MemberBinder.Access(scope, left, member) is { } l && MemberBinder.Access(scope, right, member) is { } r ? TrySame(scope, l, r) : null;
        var parts = members.Select(SameMember).ToList();
        if (parts.Contains(null) || Absence.IsNull(scope, left) is not { } noLeft || Absence.IsNull(scope, right) is not { } noRight) return null;

        // A key is null only in an absent entity, but an object that is there may have nothing but nulls in it.
        return model is EntityShape ? p.And(parts) : p.And([p.Or(p.And(noLeft, noRight), p.And(p.Not(noLeft), p.Not(noRight))), .. parts]);
    }

    private static SqlExpr? Operator(Scope scope, BinaryExpression node, Expression left, Expression right)
    {
        // With no operator of its own, == compares references, and a new object equals no other.
        static bool IsNew(Expression side) => side.Plain() is NewExpression or MemberInitExpression;
        return node.Method is null && (IsNew(left) || IsNew(right)) ? scope.Predicates.Constant(false) : TrySame(scope, left, right);
    }

    private static SqlExpr? Scalars(Scope scope, Expression left, Expression right)
    {
        if (left.Type == typeof(bool) && right is ConstantExpression { Value: bool wanted } && Conditions.From(scope, left) is { } condition)
        {
            return wanted ? condition : scope.Predicates.Not(condition);
        }

        if (Operands.Compared(scope, left, right) is var (l, r)) return scope.Predicates.Equal(l, r);
        if (scope.Values.ToSql(left) is not { } a || scope.Values.ToSql(right) is not { } b) return null;

        // Equals of two types, such as an int and a long, is false unless both are null.
        if (a.Type.ClrType != b.Type.ClrType) return scope.Predicates.And(scope.Predicates.IsNull(a), scope.Predicates.IsNull(b));
        return a.Type.ClrType.IsEnum && scope.Values.Number(left) is { } x && scope.Values.Number(right) is { } y
            ? scope.Predicates.Equal(x, y)
            : null;
    }

    private static SqlExpr? Order(Scope scope, Comparison comparison, Expression left, Expression right)
    {
        if (Operands.Pair(scope, left, right) is ({ Type.Converter: null or { KeepsOrder: true } } l, var r))
        {
            return scope.Predicates.Compare(comparison, l, r);
        }

        return left.Type.NonNullable().IsEnum && scope.Values.Number(left) is { } x && scope.Values.Number(right) is { } y
            ? scope.Predicates.Compare(comparison, x, y)
            : null;
    }
}
