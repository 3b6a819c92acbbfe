using System.Linq.Expressions;
using Remotion.Linq;
using Remotion.Linq.Parsing.Structure;
using Remotion.Linq.Parsing.Structure.IntermediateModel;

namespace Rowan.Linq.Parsing;

/// <summary>
/// Turns a run of the operators that C# has query clauses for (from, where, orderby, join, select) into a Remotion.Linq
/// <see cref="QueryModel"/>, in which lambda parameters and the compiler's transparent identifiers are resolved to range variables.
/// </summary>
/// <remarks>
/// Remotion.Linq's own parser is not used: it evaluates captured values, scans for node types by reflection, and turns
/// every nested operator into a model, from which client code in a final Select could not be recovered.
/// </remarks>
internal static class ClauseParser
{
    public static bool IsClause(MethodCallExpression call) =>
        (call.Method.DeclaringType == typeof(Queryable) || call.Method.DeclaringType == typeof(Enumerable))
            && (call.Method.Name, call.Arguments) switch
            {
                ("Where" or "Select" or "OrderBy" or "OrderByDescending" or "SelectMany", [_, var lambda]) => TakesOneRow(lambda),
                ("ThenBy" or "ThenByDescending", [MethodCallExpression source, var key]) =>
                    TakesOneRow(key) && source.Method.Name.Contains("By", StringComparison.Ordinal) && IsClause(source),
                ("SelectMany", [_, var collection, var result]) => TakesOneRow(collection) && result.AsLambda() is not null,
                ("Join" or "GroupJoin", [_, _, var outerKey, var innerKey, var result]) =>
                    TakesOneRow(outerKey) && TakesOneRow(innerKey) && result.AsLambda() is not null,
                _ => false,
            };

    public static QueryModel Parse(MethodCallExpression last)
    {
        var calls = new Stack<MethodCallExpression>([last]);
        while (calls.Peek().Arguments[0] is MethodCallExpression previous && IsClause(previous) && !EndsModel(previous)) calls.Push(previous);

        IExpressionNode node = new MainSourceExpressionNode("x", calls.Peek().Arguments[0]);
        var context = new ClauseGenerationContext(new Remotion.Linq.Parsing.Structure.NodeTypeProviders.MethodInfoBasedNodeTypeRegistry());
        var model = node.Apply(null, context);
        foreach (var call in calls)
        {
            node = NodeFor(call, new MethodCallExpressionParseInfo("x", node, call));
            model = node.Apply(model, context);
        }

        return model;
    }

    private static bool TakesOneRow(Expression argument) => argument.AsLambda() is { Parameters.Count: 1 };

    /// <summary>A model copies a selector into each later clause. One that computes something ends its model, so that it is bound once.</summary>
    private static bool EndsModel(MethodCallExpression call) =>
        call.Method.Name == "Select" || (call.Arguments.Count > 2 && !OnlyPassesRowsOn(call.Arguments[^1].AsLambda()!.Body));

    private static bool OnlyPassesRowsOn(Expression result) =>
        result is ParameterExpression || (result is NewExpression { Members: not null } pair && pair.Arguments.All(a => a is ParameterExpression));

    /// <summary>A range variable needs a name, which a parameter that was built by hand may lack.</summary>
    private static LambdaExpression Named(LambdaExpression lambda)
    {
        if (lambda.Parameters.All(parameter => !string.IsNullOrEmpty(parameter.Name))) return lambda;
        var named = lambda.Parameters.Select(parameter => Expression.Parameter(parameter.Type, "x")).ToArray();
        return Expression.Lambda(lambda.Type, lambda.Apply(named), named);
    }

    private static IExpressionNode NodeFor(MethodCallExpression call, MethodCallExpressionParseInfo info)
    {
        LambdaExpression Lambda(int index) => Named(call.Arguments[index].AsLambda()!);
        return call.Method.Name switch
        {
            "Where" => new WhereExpressionNode(info, Lambda(1)),
            "Select" => new SelectExpressionNode(info, Lambda(1)),
            "OrderBy" => new OrderByExpressionNode(info, Lambda(1)),
            "OrderByDescending" => new OrderByDescendingExpressionNode(info, Lambda(1)),
            "ThenBy" => new ThenByExpressionNode(info, Lambda(1)),
            "ThenByDescending" => new ThenByDescendingExpressionNode(info, Lambda(1)),
            "SelectMany" => new SelectManyExpressionNode(info, Lambda(1), call.Arguments.Count > 2 ? Lambda(2) : null),
            "Join" => new JoinExpressionNode(info, call.Arguments[1], Lambda(2), Lambda(3), Lambda(4)),
            _ => new GroupJoinExpressionNode(info, call.Arguments[1], Lambda(2), Lambda(3), Lambda(4)),
        };
    }
}
