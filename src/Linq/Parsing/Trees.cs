using System.Diagnostics.CodeAnalysis;
using System.Linq.Expressions;
using Rowan.Linq.Caching;

namespace Rowan.Linq.Parsing;

/// <summary>Reads and rewrites expression trees.</summary>
internal static class Trees
{
    public static LambdaExpression? AsLambda(this Expression node) =>
        node is UnaryExpression { NodeType: ExpressionType.Quote } quote ? (LambdaExpression)quote.Operand : node as LambdaExpression;

    /// <summary>The lambda's body, with arguments in place of its parameters.</summary>
    public static Expression Apply(this LambdaExpression lambda, params Expression[] arguments) =>
        lambda.Body.Replace(
            node => node is ParameterExpression parameter && lambda.Parameters.IndexOf(parameter) is >= 0 and var i ? arguments[i] : null);

    /// <summary>The tree with each node for which <paramref name="replace"/> has an answer replaced by it.</summary>
    public static Expression Replace(this Expression tree, Func<Expression, Expression?> replace) => new Replacer(replace).Visit(tree);

    public static bool Mentions(this Expression tree, Func<Expression, bool> test) => tree.Find(test) is not null;

    /// <summary>The first node that passes the test, parents before their children.</summary>
    public static Expression? Find(this Expression tree, Func<Expression, bool> test)
    {
        Expression? found = null;
        tree.Replace(node =>
        {
            if (found is null && test(node)) found = node;
            return found is null ? null : node;
        });
        return found;
    }

    /// <summary>Whether the tree uses no parameter of a lambda around it.</summary>
    public static bool IsClosed(this Expression tree)
    {
        var declared = new HashSet<ParameterExpression>();
        return !tree.Mentions(node =>
        {
            if (node is LambdaExpression lambda) declared.UnionWith(lambda.Parameters);
            return node is ParameterExpression parameter && !declared.Contains(parameter);
        });
    }

    /// <summary>The node, cast only if it does not already fit the type.</summary>
    public static Expression As(this Expression node, Type type) =>
        node.Type == type || (!node.Type.IsValueType && type.IsAssignableFrom(node.Type)) ? node : Expression.Convert(node, type);

    public static Expression WithoutCasts(this Expression node) =>
        node is UnaryExpression { NodeType: ExpressionType.Convert or ExpressionType.TypeAs, Method: null } cast
            && (cast.Type.IsAssignableFrom(cast.Operand.Type) || !cast.Type.IsValueType)
            ? cast.Operand.WithoutCasts()
            : node;

    private sealed class Replacer(Func<Expression, Expression?> replace) : ExpressionVisitor
    {
        [return: NotNullIfNotNull(nameof(node))]
        public override Expression? Visit(Expression? node) => node is null ? null : Replaced(node);

        protected override Expression VisitLambda<T>(Expression<T> node) => node.Update(Visit(node.Body), node.Parameters);

        protected override Expression VisitBinary(BinaryExpression node) => Chains.IsChain(node)
            && node.Left is BinaryExpression { Left: BinaryExpression { Left: BinaryExpression } }
            ? Chains.Balance(node.NodeType, [.. Chains.Operands(node).Select(Replaced)])
            : base.VisitBinary(node);

        private Expression Replaced(Expression node)
        {
            QueryLimits.CheckDepth(0);
            return replace(node) ?? (node is Remotion.Linq.Clauses.Expressions.QuerySourceReferenceExpression ? node : base.Visit(node));
        }
    }
}
