using System.Linq.Expressions;
using System.Reflection;

namespace Rowan.Linq.Parsing;

/// <summary>
/// C# writes a method group, as in <c>All(tags.Contains)</c>, as a call that makes a delegate. This gives the lambda that it
/// means.
/// </summary>
internal static class MethodGroups
{
    public static bool Is(UnaryExpression node) =>
        node is { NodeType: ExpressionType.Convert, Operand: MethodCallExpression { Arguments.Count: 2 } create }
        && create is { Method.Name: nameof(MethodInfo.CreateDelegate), Object: ConstantExpression { Value: MethodInfo } }
        && node.Type.IsSubclassOf(typeof(MulticastDelegate));

    public static LambdaExpression ToLambda(UnaryExpression group)
    {
        var create = (MethodCallExpression)group.Operand;
        var (method, target) = ((MethodInfo)((ConstantExpression)create.Object!).Value!, create.Arguments[1].WithoutCasts());
        var parameters = group.Type.GetMethod(nameof(Action.Invoke))!.GetParameters().Select(p => Expression.Parameter(p.ParameterType, p.Name)).ToList();

        // An extension method takes the target as its first argument.
        var declared = method.GetParameters();
        Expression[] arguments = declared.Length > parameters.Count ? [target.As(declared[0].ParameterType), .. parameters] : [.. parameters];
        var call = Expression.Call(method.IsStatic ? null : target.As(method.DeclaringType!), method, arguments);
        return Expression.Lambda(group.Type, call, parameters);
    }
}
