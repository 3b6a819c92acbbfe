using System.Linq.Expressions;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Logic;
using Rowan.Linq.Binding.Selects;
using Rowan.Linq.Binding.Shapes;

namespace Rowan.Linq.Binding.Operators;

/// <summary><c>Distinct</c> and <c>DistinctBy</c>. Both keep the first of equal rows, in its place.</summary>
internal static class Deduplication
{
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
            return scope;
        }

        var place = scope.NumberRows();
        Grouping.Group(scope, EqualityKeys.Varying(select.Shape), place);
        select.PushDown();
        return scope;
    }

    public static Scope DistinctBy(Scope scope, LambdaExpression key)
    {
        var select = scope.Select;
        select.MakePlain();
        var partition = EqualityKeys.Of(scope, scope.Apply(key)).Values;
        var place = select.PushDown(Pushdown.RowNumber(scope, new([.. partition], select.StableOrder())))[0];
        return scope.Require(scope.Predicates.Equal(place, scope.Literal(1)));
    }
}
