using System.Collections.Immutable;
using System.Linq.Expressions;

namespace Rowan.Linq.Parsing;

/// <summary>
/// C# 14 binds <c>array.Contains(x)</c> to a method on spans, which cannot be boxed, and an <see cref="ImmutableArray{T}"/> has its own
/// copies of some operators. This puts back LINQ's call.
/// </summary>
internal sealed class LookalikeCalls : ExpressionVisitor
{
    public static Expression Remove(Expression query) => new LookalikeCalls().Visit(query);

    protected override Expression VisitMethodCall(MethodCallExpression node)
    {
        node = (MethodCallExpression)base.VisitMethodCall(node);
        if (node.Method.DeclaringType == typeof(ImmutableArrayExtensions) && node.Method.Name is "Any" or "All" or "Where" or "Select")
        {
            Expression[] arguments = [Calls.AsSequence(node.Arguments[0]), .. node.Arguments.Skip(1)];
            return Expression.Call(typeof(Enumerable), node.Method.Name, node.Method.GetGenericArguments(), arguments);
        }

        if (node.Method.DeclaringType != typeof(MemoryExtensions)
            || node.Method.Name is not (nameof(Enumerable.Contains) or nameof(Enumerable.SequenceEqual)))
        {
            return node;
        }

        if (node.Arguments is not ([_, _] or [_, _, ConstantExpression { Value: null }])
            || ArrayIn(node.Arguments[0]) is not { Type.IsArray: true } array)
        {
            return node;
        }

        return Expression.Call(typeof(Enumerable), node.Method.Name, [node.Method.GetGenericArguments()[0]], array, ArrayIn(node.Arguments[1]));
    }

    private static Expression ArrayIn(Expression argument) => argument switch
    {
        { Type.IsByRefLike: false } => argument,
        MethodCallExpression { Method.Name: "op_Implicit", Arguments: [var inner] } => ArrayIn(inner),
        UnaryExpression { NodeType: ExpressionType.Convert } cast => ArrayIn(cast.Operand),
        _ => argument,
    };
}
