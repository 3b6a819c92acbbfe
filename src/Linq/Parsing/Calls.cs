using System.Collections.Concurrent;
using System.Linq.Expressions;
using System.Reflection;
using Rowan.Core.Mapping;

namespace Rowan.Linq.Parsing;

/// <summary>Recognises calls of query operators, and builds them for handlers that state one operator in terms of others.</summary>
internal static class Calls
{
    /// <summary>Every call of a query asks, and reading an attribute is slow.</summary>
    private static readonly ConcurrentDictionary<int, bool> IsMarked = [];

    /// <summary>Whether a method is a query operator, standard or Rowan's, with its source as the first argument.</summary>
    public static bool IsOperator(MethodInfo method) =>
        method.DeclaringType == typeof(Queryable) || method.DeclaringType == typeof(Enumerable)
        || (method.Module == typeof(Calls).Module
            && IsMarked.GetOrAdd(method.MetadataToken, static (_, own) => own.IsDefined(typeof(QueryOperatorAttribute)), method));

    public static bool IsWindowStart(MethodInfo method) => method.Name == nameof(Sql.Over) && method.DeclaringType == typeof(Sql);

    public static bool HasWindow(Expression tree) => tree.Mentions(node => node is MethodCallExpression call && IsWindowStart(call.Method));

    /// <summary>A call of an <see cref="Enumerable"/> operator whose only type argument is the source's element.</summary>
    public static MethodCallExpression Call(string name, Expression source, params Expression[] arguments) =>
        Expression.Call(
            typeof(Enumerable),
            name,
            [(arguments is [LambdaExpression lambda] ? lambda.Parameters[0].Type : source.Type.ElementType())!],
            [source.Type.IsValueType ? AsSequence(source) : source, .. arguments]);

    /// <summary>A collection that is a struct, boxed as the sequence that an operator takes.</summary>
    public static Expression AsSequence(Expression source) => source.As(typeof(IEnumerable<>).MakeGenericType(source.Type.ElementType()!));

    /// <summary>A call of an operator, such as <c>Select</c> or <c>OrderBy</c>, whose type arguments are those of its lambda.</summary>
    public static MethodCallExpression Map(string name, Expression source, LambdaExpression selector) =>
        Expression.Call(typeof(Enumerable), name, [selector.Parameters[0].Type, selector.ReturnType], source, selector);

    public static MethodCallExpression Where(Expression source, Func<ParameterExpression, Expression> condition) =>
        Call(nameof(Enumerable.Where), source, Over(source, condition));

    public static MethodCallExpression Select(Expression source, Func<ParameterExpression, Expression> selector) =>
        Map(nameof(Enumerable.Select), source, Over(source, selector));

    public static MethodCallExpression SelectMany(Expression source, Func<ParameterExpression, Expression> collection, LambdaExpression result)
    {
        var (outer, inner) = (result.Parameters[0].Type, result.Parameters[1].Type);
        var row = Expression.Parameter(outer, "x");
        var selector = Expression.Lambda(typeof(Func<,>).MakeGenericType(outer, typeof(IEnumerable<>).MakeGenericType(inner)), collection(row), row);
        return Expression.Call(typeof(Enumerable), nameof(Enumerable.SelectMany), [outer, inner, result.ReturnType], source, selector, result);
    }

    /// <summary>A lambda over one element of the source.</summary>
    public static LambdaExpression Over(Expression source, Func<ParameterExpression, Expression> body)
    {
        var row = Expression.Parameter(source.Type.ElementType()!, "x");
        return Expression.Lambda(body(row), row);
    }
}

/// <summary>Marks a method of Rowan's that the binder has a handler for.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class QueryOperatorAttribute : Attribute;
