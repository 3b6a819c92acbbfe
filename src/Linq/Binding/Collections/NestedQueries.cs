using System.Linq.Expressions;
using Rowan.Core.Mapping;
using Rowan.Linq.Binding.Json;
using Rowan.Linq.Binding.Logic;
using Rowan.Linq.Binding.Objects;
using Rowan.Linq.Binding.Operators;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Collections;

/// <summary>Binds LINQ operators inside a lambda, and the members of collections that mean the same, such as <c>List.Count</c>.</summary>
internal static class NestedQueries
{
    /// <summary>
    /// Who can run an operator over a source: only the client; the database, with the client to fall back on; or only the
    /// database.
    /// </summary>
    private enum Origin { Client, Local, Database }

    /// <summary>A subquery, a sequence that waits for its use, or the call as client code.</summary>
    public static Expression Operator(Scope scope, MethodCallExpression call)
    {
        var source = scope.Bind(call.Arguments[0]);
        if (source.Plain() is OptionalShape optional && OriginOf(optional.Value) == Origin.Database)
        {
            var result = Operator(scope, WithSource(call, optional.Value));
            return result is ScalarShape scalar && call.Method.Name != nameof(Enumerable.Any)
                ? Absence.Guard(scope, scalar, optional.Marker)
                : Absence.Propagate(scope, result, optional.Marker);
        }

        if (source.Plain() is ConditionalExpression choice && (IsNull(choice.IfTrue) || IsNull(choice.IfFalse)) && OriginOf(choice) != Origin.Client)
        {
            Expression On(Expression branch) => IsNull(branch)
                ? Absence.Missing(scope, call.Type) ?? Expression.Default(call.Type)
                : Operator(scope, WithSource(call, branch));
            return Conditions.Choose(scope, choice.Test, On(choice.IfTrue), On(choice.IfFalse), call.Type);
        }

        var origin = OriginOf(source);

        // ThenBy must find its OrderBy next to it.
        var isThenBy = call.Method.Name.StartsWith("ThenBy", StringComparison.Ordinal);
        call = WithSource(call, isThenBy && source is SequenceShape { Query: MethodCallExpression sorted } ? sorted : source);
        if (origin != Origin.Client && (ClauseParser.IsClause(call) || OperatorTable.FindSequence(call) is not null))
        {
            return new SequenceShape(call, call.Type) { IsLocal = origin == Origin.Local };
        }

        if (origin == Origin.Database && ClientRelations.Restate(scope, source, call) is { } restated) return scope.Bind(restated);
        if (origin == Origin.Client || OperatorTable.FindValue(call) is not { } handler) return OnClient(scope, WithSource(call, source));
        try
        {
            return Conditions.Retype(handler(new(scope, call)), call.Type);
        }
        catch (QueryTranslationException) when (origin == Origin.Local)
        {
            return OnClient(scope, call);
        }
    }

    /// <summary>The call as client code, over a source that is local or is read as a nested list.</summary>
    public static Expression OnClient(Scope scope, Expression query) => query switch
    {
        SequenceShape { IsLocal: true } local => OnClient(scope, local.Query),
        MethodCallExpression call when Calls.IsOperator(call.Method) =>
            call.Update(null, [OnClient(scope, call.Arguments[0]), .. call.Arguments.Skip(1).Select(scope.Bind)]),
        _ => query,
    };

    public static Expression? Member(Scope scope, Expression owner, MemberExpression node) =>
        node.Member.Name is nameof(List<>.Count) or nameof(Array.Length) ? Count(scope, owner) : null;

    public static bool IsInDatabase(Expression bound) => OriginOf(bound) == Origin.Database;

    /// <summary>The client makes the set for a result. For any other use it is its distinct rows.</summary>
    public static bool IsToSet(MethodCallExpression call) =>
        call is { Method.Name: nameof(Enumerable.ToHashSet), Arguments.Count: 1 } && Calls.IsOperator(call.Method);

    public static Expression? Count(Scope scope, Expression collection)
    {
        if (ListedItems.Of(collection) is { } items) return Expression.Constant(items.Count);
        if (OriginOf(collection) == Origin.Client || SqlValues.IsLocal(collection.Plain())) return null;
        var count = Operator(scope, Calls.Call(nameof(Enumerable.Count), collection));
        return collection is ScalarShape { Sql.IsNullable: true } list && count is ScalarShape known ? Absence.Guard(scope, known, list.Sql) : count;
    }

    public static Expression? Index(Scope scope, Expression list, Expression index, Type type)
    {
        if (index is ConstantExpression { Value: int place and >= 0 } && ListedItems.Of(list)?.ElementAtOrDefault(place) is { } item) return item;
        if (OriginOf(list) == Origin.Client || index.Type != typeof(int) || list.Type.ElementType() != type) return null;
        return SqlValues.IsLocal(list) && SqlValues.IsLocal(index) ? null : Operator(scope, Calls.Call(nameof(Enumerable.ElementAt), list, index));
    }

    public static Expression? Method(Scope scope, Expression owner, MethodCallExpression call)
    {
        if (OriginOf(owner) == Origin.Client
            || call.Method.DeclaringType?.Namespace?.StartsWith("System.Collections", StringComparison.Ordinal) != true)
        {
            return null;
        }

        if (OriginOf(owner) == Origin.Database && ClientRelations.Restate(scope, owner, call) is { } restated) return scope.Bind(restated);
        var test = call.Arguments is [LambdaExpression predicate] ? Expression.Lambda(predicate.Body, predicate.Parameters) : null;
        var same = (call.Method.Name, call.Arguments) switch
        {
            (nameof(List<>.Contains), [var item]) when item.Type == owner.Type.ElementType()
                || !item.Type.IsValueType && owner.Type.ElementType()!.IsAssignableFrom(item.Type) =>
                Calls.Call(nameof(Enumerable.Contains), owner, item),
            (nameof(Dictionary<,>.ContainsKey), [var key]) when SqlValues.IsLocal(owner)
                && owner.Type.GetProperty(nameof(Dictionary<,>.Keys)) is not null =>
                Calls.Call(
                    nameof(Enumerable.Contains),
                    SqlValues.Compute(Expression.Property(DefaultComparers.Checked(owner), nameof(Dictionary<,>.Keys))),
                    key),
            (nameof(List<>.Exists), _) when test is not null => Calls.Call(nameof(Enumerable.Any), owner, test),
            (nameof(List<>.TrueForAll), _) when test is not null => Calls.Call(nameof(Enumerable.All), owner, test),
            (nameof(List<>.ToArray), []) => Calls.Call(nameof(Enumerable.ToArray), owner),
            _ => null,
        };
        if (same is not null) return Operator(scope, same);
        return call.Method.Name == "get_Item" ? Index(scope, owner, scope.Bind(call.Arguments[0]), call.Type) : null;
    }

    private static bool IsNull(Expression branch) => branch.Plain() is ConstantExpression { Value: null };

    private static MethodCallExpression WithSource(MethodCallExpression call, Expression source) =>
        call.Update(null, [source, .. call.Arguments.Skip(1)]);

    private static Origin OriginOf(Expression source) => source.Plain() switch
    {
        SequenceShape sequence => sequence.IsLocal ? Origin.Local : Origin.Database,
        GroupShape => Origin.Database,
        MethodCallExpression set when IsToSet(set) && IsInDatabase(set.Arguments[0]) => Origin.Local,
        ScalarShape list when ListColumns.IsList(list.Sql.Type) => Origin.Database,
        var entries when JsonDictionaries.IsSequence(entries) => Origin.Local,
        OptionalShape optional => OriginOf(optional.Value),
        ConditionalExpression choice => (Origin)Math.Min((int)OriginOf(choice.IfTrue), (int)OriginOf(choice.IfFalse)),
        var local when (SqlValues.IsLocal(local) || ListedItems.Of(local) is not null) && local.Type != typeof(string)
            && local.Type.ElementType() is not null => Origin.Local,
        _ => Origin.Client,
    };
}
