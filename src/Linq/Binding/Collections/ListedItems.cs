using System.Linq.Expressions;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Collections;

/// <summary>Arrays and lists that are written out in the query, as in <c>new[] { a.Name, a.Login }</c>.</summary>
internal static class ListedItems
{
    /// <summary>The items; null for any other collection.</summary>
    public static IReadOnlyList<Expression>? Of(Expression collection) => collection.WithoutCasts() switch
    {
        NewArrayExpression { NodeType: ExpressionType.NewArrayInit } array => array.Expressions,
        ListInitExpression { NewExpression.Arguments: [], Type.IsGenericType: true } list when list.Type.GetGenericTypeDefinition() == typeof(List<>) =>
            [.. list.Initializers.Select(add => add.Arguments[0])],
        _ => null,
    };
}
