using System.Linq.Expressions;
using System.Reflection;
using Rowan.Core.Mapping;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Objects;

/// <summary>
/// Client code gets entities whose relations are not loaded, and would take them for empty.
/// Code that reads one is restated so that the database reads the relation, or is refused.
/// </summary>
internal static class ClientRelations
{
    /// <summary>The same call over rows of the database, with its lambdas in operators that have SQL; null if it needs or has no such form.</summary>
    public static Expression? Restate(Scope scope, Expression rows, MethodCallExpression call)
    {
        if (RelationIn(scope, call) is null) return null;
        var lambdas = call.Arguments.OfType<LambdaExpression>()
            .Select(lambda => Expression.Lambda(lambda.Body.As(lambda.ReturnType), lambda.Parameters))
            .ToList();
        if (call.Arguments.Count(argument => argument.Type.IsSubclassOf(typeof(Delegate))) != lambdas.Count) return null;
        return call.Method.Name switch
        {
            nameof(Enumerable.ToDictionary) or nameof(Enumerable.ToLookup) => Keyed(rows, call, lambdas),
            nameof(List<>.ConvertAll) => AsList(Calls.Map(nameof(Enumerable.Select), rows, lambdas[0]), call.Type),
            nameof(List<>.FindAll) => AsList(Calls.Call(nameof(Enumerable.Where), rows, lambdas[0]), call.Type),
            nameof(List<>.Find) => Calls.Call(nameof(Enumerable.FirstOrDefault), rows, lambdas[0]),
            _ => null,
        };
    }

    public static void Check(NewExpression client) => CheckCode(client, client.Constructor, client.Arguments);

    public static void Check(Scope scope, MethodCallExpression client)
    {
        CheckCode(client, client.Method, [client.Object, .. client.Arguments]);
        if (RelationIn(scope, client) is { } relation
            && HoldBareRows([.. client.Arguments.Append(client.Object).OfType<Expression>().Where(argument => argument.AsLambda() is null)]))
        {
            throw Refusal.Of(
                relation,
                $"{client.Method.Name} runs on the client, where this relation is not loaded",
                $"Select what it needs before {client.Method.Name}.");
        }
    }

    public static void Check(Scope scope, MemberExpression client)
    {
        CheckCode(client, (client.Member as PropertyInfo)?.GetMethod, [client.Expression]);
        if (IsRelation(scope, client) && HoldBareRows([client.Expression!]))
        {
            throw Refusal.Of(
                client,
                $"the entity passes through client code, after which {client.Member.Name} is not loaded",
                "Select what you need of it before that code, or Include it.");
        }
    }

    /// <summary>Refuses a method, getter or constructor of the user's that is given an entity and reads a relation that it lacks.</summary>
    private static void CheckCode(Expression client, MethodBase? code, IEnumerable<Expression?> operands)
    {
        var entities = operands.Select(operand => operand?.Required()).OfType<EntityShape>().ToList();
        if (code is null || code.Module == typeof(object).Module || entities.Count == 0) return;

        var included = entities.SelectMany(entity => Included(entity.Includes));
        var missing = entities.SelectMany(entity => entity.Entity.Navigations).Where(n => !n.IsLazy).Except(included).ToList();
        foreach (var used in missing.Count == 0 ? [] : CompiledCode.MembersUsedBy(code))
        {
            if (missing.Find(n => used.HasSameMetadataDefinitionAs((n.Member as PropertyInfo)?.GetMethod ?? n.Member)) is { Member: var relation })
            {
                throw Refusal.Of(
                    client,
                    $"its code reads {relation.DeclaringType!.Name}.{relation.Name}, which is not loaded",
                    "Include that relation, or pass the values that the code needs.");
            }
        }
    }

    private static IEnumerable<NavigationMap> Included(IEnumerable<Inclusion> includes) =>
        includes.SelectMany(include => Included(include.Then).Append(include.Navigation));

    private static MethodCallExpression? AsList(Expression rows, Type type) =>
        Calls.Call(nameof(Enumerable.ToList), rows) is var list && list.Type == type ? list : null;

    private static bool HoldBareRows(List<Expression> sources) =>
        sources.Exists(source => source.Mentions(node => node is EntityShape or GroupShape or SequenceShape { IsLocal: false }))
            && !sources.Exists(source => source.Mentions(Includes));

    /// <summary>A lazy one loads itself.</summary>
    private static bool IsRelation(Scope scope, MemberExpression member) =>
        scope.Translation.Model.Entities.Any(
            entity => entity.ClrType == member.Expression?.Type && entity.FindNavigation(member.Member) is { IsLazy: false });

    private static bool Includes(Expression node) =>
        node is EntityShape { Includes.Count: > 0 } or MethodCallExpression { Method.Name: nameof(IncludeExtensions.Include) };

    private static MethodCallExpression Keyed(Expression rows, MethodCallExpression call, List<LambdaExpression> selectors)
    {
        var row = selectors[0].Parameters[0];
        Expression[] parts = [selectors[0].Body, selectors.Count > 1 ? selectors[1].Apply(row) : row];
        Type[] types = [selectors[0].ReturnType, selectors.Count > 1 ? selectors[1].ReturnType : row.Type];
        var pair = typeof(KeyValuePair<,>).MakeGenericType(types);
        var pairs = Calls.Map(nameof(Enumerable.Select), rows, Expression.Lambda(Expression.New(pair.GetConstructor(types)!, parts), row));
        LambdaExpression Part(string name) => Calls.Over(pairs, item => Expression.Property(item, name));
        return Expression.Call(
            typeof(Enumerable),
            call.Method.Name,
            [pair, .. types],
            [pairs, Part(nameof(KeyValuePair<,>.Key)), Part(nameof(KeyValuePair<,>.Value)), .. call.Arguments.Skip(1 + selectors.Count)]);
    }

    /// <summary>A relation that one of the call's lambdas reads from its argument.</summary>
    private static Expression? RelationIn(Scope scope, MethodCallExpression call)
    {
        bool Reads(Expression node) => node is MemberExpression member && IsRelation(scope, member) && !member.IsClosed();
        return call.Arguments.Select(argument => argument.AsLambda()?.Body.Find(Reads)).FirstOrDefault(found => found is not null);
    }
}
