using System.Linq.Expressions;
using Rowan.Linq.Binding.Logic;
using Rowan.Linq.Binding.Objects;
using Rowan.Linq.Binding.Selects;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Operators;

/// <summary>The joins that are not query clauses, each stated as a <c>SelectMany</c> over the inner rows that match.</summary>
internal static class JoinOperators
{
    private delegate Expression Condition(Expression outer, Expression inner);

    public static Scope Bind(OperatorCall call)
    {
        var (on, result) = (ConditionOf(call, call.Count - 3), call.Lambda(call.Count - 1));
        return call.Name switch
        {
            nameof(Queryable.Join) =>
                call.Outer.Sequence(Calls.SelectMany(call[0], outer => Calls.Where(call[1], inner => on(outer, inner)), result)),
            nameof(Queryable.LeftJoin) => call.Outer.Sequence(Left(call[0], call[1], on, result)),
            nameof(Queryable.RightJoin) =>
                call.Outer.Sequence(
                    Left(call[1], call[0], (inner, outer) => on(outer, inner), Expression.Lambda(result.Body, result.Parameters.Reverse()))),
            _ => Full(call, on, result),
        };
    }

    public static Scope RelatedTo(OperatorCall call)
    {
        var on = ConditionOf(call, call.Count - 2);
        return call.Source().Filter(Calls.Over(call[0], row => AnyMatch(call[1], other => on(row, other))));
    }

    /// <summary>Outside a <c>SelectMany</c>, where it is a left join, it is one onto a single empty row.</summary>
    public static Scope DefaultIfEmpty(OperatorCall call)
    {
        var scope = call.Outer.In(SequenceBinder.OneRow(call.Outer, Expression.Empty()));
        scope.Select.Shape = JoinBuilder.Flatten(scope, call.Node);
        return scope;
    }

    /// <summary>By the foreign key, by one lambda over both rows, or by a key selector for each.</summary>
    private static Condition ConditionOf(OperatorCall call, int lambdas) => lambdas switch
    {
        0 => (outer, inner) => new Match(outer, inner, Relations.ByForeignKey),
        1 => (outer, inner) =>
            new Match(call.Lambda(2).Apply(outer, inner), Expression.Constant(true), (scope, condition, _) => scope.Condition(condition)),
        _ => (outer, inner) => Match.Keys(call.Lambda(2).Apply(outer), call.Lambda(3).Apply(inner)),
    };

    private static MethodCallExpression Left(Expression outer, Expression inner, Condition on, LambdaExpression result) =>
        Calls.SelectMany(outer, row => Calls.Call(nameof(Enumerable.DefaultIfEmpty), Calls.Where(inner, other => on(row, other))), result);

    private static MethodCallExpression AnyMatch(Expression rows, Func<ParameterExpression, Expression> condition) =>
        Calls.Call(nameof(Enumerable.Any), rows, Calls.Over(rows, condition));

    /// <summary>The left join, and then the inner rows that nothing matched. Unlike FULL JOIN this takes any condition on any engine.</summary>
    private static Scope Full(OperatorCall call, Condition on, LambdaExpression result)
    {
        var (outer, inner) = (result.Parameters[0], result.Parameters[1]);
        var pair = typeof(KeyValuePair<,>).MakeGenericType(outer.Type, inner.Type).GetConstructors()[0];
        var matched = Left(call[0], call[1], on, Expression.Lambda(Expression.New(pair, outer, inner), outer, inner));
        var unmatched = Calls.Select(
            Calls.Where(call[1], row => Expression.Not(AnyMatch(call[0], other => on(other, row)))),
            row => Expression.New(pair, Expression.Default(outer.Type), row));
        return call.Outer.Sequence(Calls.Select(
            Calls.Call(nameof(Enumerable.Concat), matched, unmatched),
            both => result.Apply(Expression.Property(both, nameof(KeyValuePair<,>.Key)), Expression.Property(both, nameof(KeyValuePair<,>.Value)))));
    }
}
