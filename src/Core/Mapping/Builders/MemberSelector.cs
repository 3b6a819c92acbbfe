using System.Linq.Expressions;

namespace Rowan.Core.Mapping;

/// <summary>Reads the names of members out of lambdas such as <c>a => a.Id</c> and <c>a => new { a.X, a.Y }</c>.</summary>
internal static class MemberSelector
{
    public static string One(LambdaExpression selector)
    {
        ArgumentNullException.ThrowIfNull(selector);
        return NameOf(selector.Body, selector);
    }

    public static string? Optional(LambdaExpression? selector) => selector is null ? null : One(selector);

    public static string[] Several(LambdaExpression selector)
    {
        ArgumentNullException.ThrowIfNull(selector);
        string[] names = WithoutCasts(selector.Body) is NewExpression { Arguments.Count: > 0 } parts
            ? [.. parts.Arguments.Select(part => NameOf(part, selector))]
            : [One(selector)];
        return names.Distinct().Count() == names.Length
            ? names
            : throw new MappingException($"{selector} names a member of {selector.Parameters[0].Type.Name} twice. Name each once.");
    }

    private static string NameOf(Expression part, LambdaExpression selector) =>
        WithoutCasts(part) is MemberExpression { Expression: { } owner } access && WithoutCasts(owner) == selector.Parameters[0]
            ? access.Member.Name
            : throw new MappingException($"{selector} does not name a member of {selector.Parameters[0].Type.Name}. Write it as x => x.Member.");

    private static Expression WithoutCasts(Expression node) =>
        node is UnaryExpression { NodeType: ExpressionType.Convert or ExpressionType.TypeAs } cast ? WithoutCasts(cast.Operand) : node;
}
