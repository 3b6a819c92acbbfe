using System.Linq.Expressions;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Caching;

/// <summary>Query builders make chains thousands long. Balanced, in the same order, they mean the same and are only a few levels deep.</summary>
internal static class Chains
{
    private const int ShortChain = 8;

    public static bool IsChain(BinaryExpression node) =>
        node is { NodeType: ExpressionType.AndAlso or ExpressionType.OrElse or ExpressionType.And or ExpressionType.Or, Method: null } && node.Type == typeof(bool);

    /// <summary>The operands of a run of one operator, left to right, found without recursion.</summary>
    public static IEnumerable<Expression> Operands(BinaryExpression chain)
    {
        var pending = new Stack<Expression>([chain]);
        for (var seen = 0; pending.TryPop(out var next); seen++)
        {
            QueryLimits.CheckSize(seen);
            if (next is BinaryExpression link && link.NodeType == chain.NodeType && link.Method is null)
            {
                pending.Push(link.Right);
                pending.Push(link.Left);
            }
            else if (next is InvocationExpression { Expression: LambdaExpression lambda } call && call.Arguments.SequenceEqual(lambda.Parameters)) pending.Push(lambda.Body);
            else yield return next;
        }
    }

    public static Expression Balance(ExpressionType kind, ReadOnlySpan<Expression> operands) => operands.Length == 1
        ? operands[0]
        : Expression.MakeBinary(kind, Balance(kind, operands[..(operands.Length / 2)]), Balance(kind, operands[(operands.Length / 2)..]));

    /// <summary>One <c>Where</c> in place of a long run of them, or null if the call does not end such a run.</summary>
    public static MethodCallExpression? MergeFilters(MethodCallExpression call, Func<MethodCallExpression, LambdaExpression?> filterOf)
    {
        var filters = new Stack<LambdaExpression>();
        Expression source = call;
        while (source is MethodCallExpression where && where.Method == call.Method && filterOf(where) is { } filter)
        {
            filters.Push(filter);
            source = where.Arguments[0];
        }

        if (filters.Count <= ShortChain) return null;
        var row = Expression.Parameter(filters.Peek().Parameters[0].Type, filters.Peek().Parameters[0].Name);
        var all = Balance(ExpressionType.AndAlso, [.. filters.Select(filter => filter.Apply(row))]);
        return call.Update(null, [source, Expression.Quote(Expression.Lambda(all, row))]);
    }
}
