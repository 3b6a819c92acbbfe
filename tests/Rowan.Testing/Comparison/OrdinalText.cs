using System.Linq.Expressions;
using System.Reflection;

namespace Rowan.Testing;

/// <summary>Replaces each call that would follow the current culture by its ordinal or invariant twin.</summary>
internal sealed class OrdinalText : ExpressionVisitor
{
    private static readonly Expression Comparer = Expression.Constant(StringComparer.Ordinal, typeof(IComparer<string>));
    private static readonly Expression Comparison = Expression.Constant(StringComparison.Ordinal);

    protected override Expression VisitMethodCall(MethodCallExpression node)
    {
        var call = (MethodCallExpression)base.VisitMethodCall(node);
        var owner = call.Method.DeclaringType!;
        return owner == typeof(string) ? OfString(call)
            : owner == typeof(Queryable) || owner == typeof(Enumerable) ? OfSequence(call, owner)
            : call;
    }

    private static Expression OfString(MethodCallExpression call) => (call.Method.Name, call.Arguments.All(a => a.Type == typeof(string))) switch
    {
        ("ToUpper" or "ToLower", true) => Expression.Call(call.Object!, call.Method.Name + "Invariant", null),
        ("StartsWith" or "EndsWith" or "IndexOf" or "LastIndexOf", true) => Expression.Call(call.Object!, call.Method.Name, null, call.Arguments[0], Comparison),
        ("CompareTo", true) => Sign(call.Object!, call.Arguments[0]),
        ("Compare", true) => Sign(call.Arguments[0], call.Arguments[1]),
        _ => call,
    };

    private static Expression Sign(Expression left, Expression right) =>
        Expression.Call(typeof(Math), nameof(Math.Sign), null, Expression.Call(typeof(string), nameof(string.CompareOrdinal), null, left, right));

    private static Expression OfSequence(MethodCallExpression call, Type owner)
    {
        var (name, types) = (call.Method.Name, call.Method.GetGenericArguments());
        if (types is not [.., var key] || key != typeof(string) || call.Arguments[^1].Type.IsAssignableTo(typeof(IComparer<string>)))
        {
            return call;
        }

        if (name is "Min" or "Max" && types.Length == 2)
        {
            return Expression.Call(owner, name, [key], Expression.Call(owner, "Select", types, [.. call.Arguments]), Comparer);
        }

        var sorts = name.StartsWith("Order", StringComparison.Ordinal) || name.StartsWith("ThenBy", StringComparison.Ordinal) || name is "MinBy" or "MaxBy"
            || (name is "Min" or "Max" && call.Arguments.Count == 1);
        return sorts ? Expression.Call(WithComparer(call.Method), [.. call.Arguments, Comparer]) : call;
    }

    private static MethodInfo WithComparer(MethodInfo method) => method.DeclaringType!.GetMethods()
        .Where(m => m.Name == method.Name && m.GetGenericArguments().Length == method.GetGenericArguments().Length)
        .Select(m => m.MakeGenericMethod(method.GetGenericArguments()))
        .First(m => m.GetParameters()[^1].ParameterType == typeof(IComparer<string>));
}
