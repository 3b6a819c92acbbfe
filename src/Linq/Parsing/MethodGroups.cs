using System.Linq.Expressions;
using System.Reflection;

namespace Rowan.Linq.Parsing;

/// <summary>C# writes a method group, as in <c>All(tags.Contains)</c>, as a call that makes a delegate. This gives the lambda that it means.</summary>
internal static class MethodGroups
{
    public static bool Is(UnaryExpression node) =>
        node is { NodeType: ExpressionType.Convert, Operand: MethodCallExpression { Method.Name: nameof(MethodInfo.CreateDelegate), Object: ConstantExpression { Value: MethodInfo }, Arguments.Count: 2 } }
        && node.Type.IsSubclassOf(typeof(MulticastDelegate));

    public static LambdaExpression ToLambda(UnaryExpression group)
    {
        var create = (MethodCallExpression)group.Operand;
        var (method, target) = ((MethodInfo)((ConstantExpression)create.Object!).Value!, create.Arguments[1].WithoutCasts());
        var parameters = group.Type.GetMethod(nameof(Action.Invoke))!.GetParameters().Select(p => Expression.Parameter(p.ParameterType, p.Name)).ToList();

        // An extension method takes the target as its first argument.
        var call = !method.IsStatic ? Expression.Call(target.As(method.DeclaringType!), method, parameters)
            : method.GetParameters() is var declared && declared.Length > parameters.Count ? Expression.Call(method, [target.As(declared[0].ParameterType), .. parameters])
            : Expression.Call(method, parameters);
        return Expression.Lambda(group.Type, call, parameters);
    }
}
