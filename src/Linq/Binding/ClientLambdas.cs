using System.Linq.Expressions;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding;

/// <summary>
/// A lambda that the client runs over nested rows gets entities whose relations are not loaded, and would take them for empty.
/// Such a call is restated so that the database reads the relation, or is refused.
/// </summary>
internal static class ClientLambdas
{
    /// <summary>The same call over rows of the database, with its lambdas in operators that have SQL; null if it needs or has no such form.</summary>
    public static Expression? Restate(Scope scope, Expression rows, MethodCallExpression call)
    {
        if (RelationIn(scope, call) is null) return null;
        var lambdas = call.Arguments.OfType<LambdaExpression>().Select(lambda => Expression.Lambda(lambda.Body.As(lambda.ReturnType), lambda.Parameters)).ToList();
        if (call.Arguments.Count(argument => argument.Type.IsSubclassOf(typeof(Delegate))) != lambdas.Count) return null;
        return call.Method.Name switch
        {
            nameof(Enumerable.ToDictionary) or nameof(Enumerable.ToLookup) => Keyed(rows, call, lambdas),
            nameof(List<>.ConvertAll) => Calls.Call(nameof(Enumerable.ToList), Calls.Map(nameof(Enumerable.Select), rows, lambdas[0])) is var list && list.Type == call.Type ? list : null,
            nameof(List<>.FindAll) => Calls.Call(nameof(Enumerable.ToList), Calls.Call(nameof(Enumerable.Where), rows, lambdas[0])) is var list && list.Type == call.Type ? list : null,
            nameof(List<>.Find) => Calls.Call(nameof(Enumerable.FirstOrDefault), rows, lambdas[0]),
            _ => null,
        };
    }

    public static void Check(Scope scope, MethodCallExpression client)
    {
        if (RelationIn(scope, client) is not { } relation) return;
        var sources = client.Arguments.Append(client.Object).OfType<Expression>().Where(argument => argument.AsLambda() is null).ToList();
        if (sources.Exists(source => source.Mentions(node => node is SequenceShape { IsLocal: false } or GroupShape)) && !sources.Exists(source => source.Mentions(Includes)))
        {
            throw Refusal.Of(relation, $"{client.Method.Name} runs on the client, where this relation is not loaded", $"Select what it needs before {client.Method.Name}.");
        }
    }

    private static bool Includes(Expression node) => node is EntityShape { Includes.Count: > 0 } or MethodCallExpression { Method.Name: nameof(IncludeQueries.Include) };

    private static MethodCallExpression Keyed(Expression rows, MethodCallExpression call, List<LambdaExpression> selectors)
    {
        var row = selectors[0].Parameters[0];
        Expression[] parts = [selectors[0].Body, selectors.Count > 1 ? selectors[1].Apply(row) : row];
        Type[] types = [selectors[0].ReturnType, selectors.Count > 1 ? selectors[1].ReturnType : row.Type];
        var pair = typeof(KeyValuePair<,>).MakeGenericType(types);
        var pairs = Calls.Map(nameof(Enumerable.Select), rows, Expression.Lambda(Expression.New(pair.GetConstructor(types)!, parts), row));
        LambdaExpression Part(string name) => Calls.Over(pairs, item => Expression.Property(item, name));
        return Expression.Call(typeof(Enumerable), call.Method.Name, [pair, .. types], [pairs, Part(nameof(KeyValuePair<,>.Key)), Part(nameof(KeyValuePair<,>.Value)), .. call.Arguments.Skip(1 + selectors.Count)]);
    }

    /// <summary>A relation that one of the call's lambdas reads from its argument, and that does not load itself.</summary>
    private static Expression? RelationIn(Scope scope, MethodCallExpression call)
    {
        Expression? found = null;
        bool IsRelation(Expression node) => node is MemberExpression { Expression: { } owner } member
            && scope.Translation.Model.Entities.Any(entity => entity.ClrType == owner.Type && entity.FindNavigation(member.Member) is { IsLazy: false }) && !owner.IsClosed();

        return call.Arguments.Any(argument => argument.AsLambda()?.Body.Mentions(node => IsRelation(found = node)) ?? false) ? found : null;
    }
}
