using System.Diagnostics.CodeAnalysis;
using System.Linq.Expressions;

namespace Rowan.Testing;

/// <summary>Reads every <c>.</c> in a query as <c>?.</c>. A missing bool is false; any other missing value flows through operators as null.</summary>
internal sealed class NullPropagation : ExpressionVisitor
{
    [return: NotNullIfNotNull(nameof(node))]
    public override Expression? Visit(Expression? node) => node is null ? null : Require(Lift(node), node.Type);

    /// <summary>The node's value, in the nullable form of its type if it may be missing.</summary>
    private Expression Lift(Expression node) => node switch
    {
        MemberExpression { Expression: { } owner } member when !IsNullable(owner.Type) => Guard(owner, member.Update),
        MethodCallExpression { Object: { } owner } call when !IsNullable(owner.Type) => Guard(owner, o => call.Update(o, Visit(call.Arguments))),
        MethodCallExpression { Arguments: [MemberExpression source, ..] } call when call.Method.DeclaringType == typeof(Enumerable) =>
            Guard(source, s => call.Update(null, [s, .. call.Arguments.Skip(1).Select(argument => Visit(argument))])),
        UnaryExpression { NodeType: ExpressionType.Convert or ExpressionType.Negate } unary => Lift(unary),
        BinaryExpression { Left.Type.IsValueType: true, NodeType: not ExpressionType.Coalesce } binary when binary.Left.Type != typeof(bool) => Lift(binary),
        _ => base.Visit(node),
    };

    private Expression Lift(UnaryExpression unary)
    {
        var operand = Lift(unary.Operand);
        return operand.Type == unary.Operand.Type ? unary.Update(operand) : Expression.MakeUnary(unary.NodeType, operand, OrNull(unary.Type), unary.Method);
    }

    private Expression Lift(BinaryExpression binary)
    {
        var (left, right) = (Lift(binary.Left), Lift(binary.Right));
        return left.Type == binary.Left.Type && right.Type == binary.Right.Type
            ? binary.Update(left, binary.Conversion, right)
            : Expression.MakeBinary(binary.NodeType, Widen(left), Widen(right), liftToNull: false, binary.Method);
    }

    private Expression Guard(Expression owner, Func<Expression, Expression> access)
    {
        var lifted = Lift(owner);
        if (lifted is ConstantExpression { Value: not null } || (lifted.Type.IsValueType && !IsNullable(lifted.Type)))
        {
            return access(lifted);
        }

        var held = Expression.Variable(lifted.Type);
        var value = Widen(access(held.Type == owner.Type ? held : Expression.Convert(held, owner.Type)));
        var isNull = Expression.ReferenceEqual(Expression.Convert(held, typeof(object)), Expression.Constant(null));
        return Expression.Block([held], Expression.Assign(held, lifted), Expression.Condition(isNull, Expression.Default(value.Type), value));
    }

    private static Expression Require(Expression value, Type type) => !IsNullable(value.Type) || value.Type == type ? value : Expression.Coalesce(
        value,
        type == typeof(bool) ? Expression.Constant(false) : Expression.Throw(Expression.New(typeof(MissingValueException)), type));

    private static Expression Widen(Expression value) => value.Type == OrNull(value.Type) ? value : Expression.Convert(value, OrNull(value.Type));

    private static Type OrNull(Type type) => type.IsValueType && !IsNullable(type) ? typeof(Nullable<>).MakeGenericType(type) : type;

    private static bool IsNullable(Type type) => Nullable.GetUnderlyingType(type) is not null;
}

/// <summary>A member of null was needed where null does not fit.</summary>
internal sealed class MissingValueException : Exception;
