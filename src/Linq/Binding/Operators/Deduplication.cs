using System.Linq.Expressions;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Logic;
using Rowan.Linq.Binding.Objects;
using Rowan.Linq.Binding.Selects;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Operators;

/// <summary><c>Distinct</c> and <c>DistinctBy</c>. Both keep the first of equal rows, in its place.</summary>
internal static class Deduplication
{
    public static Scope Distinct(OperatorCall call) => NeverRepeats(call[0]) ? call.Source() : Distinct(call.Source());

    /// <summary>Whether each row holds a list that was made for it alone. Lists compare by reference, so C# finds no two such rows equal.</summary>
    public static bool NeverRepeats(Expression rows) =>
        ((rows as SequenceShape)?.Query ?? rows) is MethodCallExpression { Method.Name: nameof(Queryable.Select) } select
        && ClauseParser.IsClause(select) && HoldsNewList(select.Arguments[1].AsLambda()!.Body);

    public static Scope Distinct(Scope scope)
    {
        var select = scope.Select;
        if (select.Distinct is not null && !select.IsPaged) return scope;
        if (select.Shape is GroupShape) return scope;
        select.MakePlain();
        (select.Shape, var values) = EqualityKeys.Of(scope, select.Shape);
        if (select.Identity is { Count: > 0 } identity && !identity.Except(values).Any()) return scope;
        if (values.Count == 0) return Paging.Take(scope, 1);

        if (Grouping.OrderWithin(select, values) is { } order)
        {
            (select.Distinct, select.Order, select.Identity) = (values, order, values);

            // A collection is read beside its row, and must not take part in DISTINCT.
            if (select.Shape.Mentions(node => node is SequenceShape)) select.PushDown();
            return scope;
        }

        var place = scope.NumberRows();
        Grouping.Group(scope, EqualityKeys.Varying(select.Shape), place);
        select.PushDown();
        return scope;
    }

    public static Scope DistinctBy(Scope scope, LambdaExpression key) =>
        scope.Require(scope.Predicates.Equal(NumberWithin(scope, key), scope.Literal(1)));

    /// <summary>Pushes down with each row's place, from 1, among the rows that share its key.</summary>
    public static SqlExpr NumberWithin(Scope scope, LambdaExpression key)
    {
        var select = scope.Select;
        select.MakePlain();
        var partition = EqualityKeys.Of(scope, scope.Apply(key)).Values;
        return select.PushDown(Pushdown.RowNumber(scope, new([.. partition], select.StableOrder())))[0];
    }

    private static bool HoldsNewList(Expression row) => row switch
    {
        MethodCallExpression { Method.Name: nameof(Enumerable.ToList) } list => Calls.IsOperator(list.Method),
        // Over an empty array these give one shared object.
        MethodCallExpression { Method.Name: "Where" or "Select" or "OrderBy" or "OrderByDescending", Arguments: [var source, _] } query =>
            Calls.IsOperator(query.Method) && (source is MemberExpression { Type.IsArray: false } || HoldsNewList(source)),
        NewExpression tuple => NewObjects.IsTuple(tuple.Type) && tuple.Arguments.Any(HoldsNewList),
        _ => false,
    };
}
