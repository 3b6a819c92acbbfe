using System.Linq.Expressions;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Logic;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Selects;

/// <summary>
/// Every join is bound as a nested sequence that is filtered by the outer row. Where those filters are all that ties it to
/// that row they become ON; otherwise the join is lateral.
/// </summary>
internal static class JoinBuilder
{
    /// <summary>Joins a sequence to a plain select, as <c>SelectMany</c> does, and returns the shape of its rows.</summary>
    public static Expression Flatten(Scope outer, Expression collection)
    {
        while (collection.WithoutCasts() is SequenceShape nested) collection = nested.Query;
        return collection.WithoutCasts() is MethodCallExpression { Method.Name: nameof(Enumerable.DefaultIfEmpty) } call
            && Calls.IsOperator(call.Method)
            ? Left(outer, outer.Sequence(call.Arguments[0]), call.Arguments.Count > 1 ? outer.Bind(call.Arguments[1]) : null)
            : Inner(outer, outer.Sequence(collection));
    }

    public static Expression Inner(Scope outer, Scope innerScope)
    {
        var (select, inner) = (outer.Select, innerScope.Select);
        var on = Separate(outer, inner, asOneSource: false);
        if (inner.Joins.Count == 0 || on.TrueForAll(c => !SqlFacts.FreeAliases(c).Overlaps(inner.Aliases.Skip(1))))
        {
            select.Joins.Add(new(JoinKind.Inner, Lateral(select, inner.From!), On(outer, on)));
        }
        else
        {
            select.Joins.Add(new(JoinKind.Inner, Lateral(select, inner.From!), null));
            select.Where.AddRange(on);
        }

        select.Joins.AddRange(inner.Joins.Select(join => join with { Source = Lateral(select, join.Source) }));
        select.Where.AddRange(inner.Where);
        foreach (var (start, target) in inner.Navigations) select.Navigations[start] = target;
        Continue(select, inner.NeededOrder(), inner.Identity);
        return inner.Shape;
    }

    public static Expression Left(Scope outer, Scope innerScope, Expression? fallback)
    {
        var (select, inner) = (outer.Select, innerScope.Select);
        var on = Separate(outer, inner, asOneSource: true);
        on.AddRange(inner.Where);
        inner.Where.Clear();
        var marker = FindMarker(inner, on) ?? AddMarker(innerScope, ref on);
        var alias = inner.From!.Alias;
        select.Joins.Add(new(JoinKind.Left, Lateral(select, inner.From), On(outer, on)));

        marker = marker with { IsNullable = true };
        var present = outer.Predicates.IsNotNull(marker);
        SqlExpr Optional(SqlExpr value) =>
            value is SqlColumn column && column.Source == alias ? value with { IsNullable = true } : new SqlCase([new(present, value)], null);
        Continue(select, inner.NeededOrder(), inner.Identity?.ConvertAll(Optional));
        return Absence.OrDefault(
            outer,
            ShapeMapper.Map(Absence.SettleConditions(inner.Shape), Optional),
            marker,
            fallback,
            isNeverNull: inner.Shape is ScalarShape { Sql.IsNullable: false });
    }

    /// <summary>Leaves the inner select plain, and takes out the filters that use the outer row.</summary>
    private static List<SqlExpr> Separate(Scope outer, SelectBuilder inner, bool asOneSource)
    {
        inner.MakePlain();
        var on = inner.Where.FindAll(outer.Select.Uses);
        inner.Where.RemoveAll(on.Contains);
        return asOneSource && inner.Joins.Count > 0 ? Wrap(inner, on).On : on;
    }

    /// <summary>Pushes the inner select down, with the columns that the join's conditions use.</summary>
    private static (List<SqlExpr> On, SqlExpr[] Extra) Wrap(SelectBuilder inner, List<SqlExpr> on, params SqlExpr[] extra)
    {
        List<SqlExpr> used = [.. extra, .. on.SelectMany(SqlFacts.Columns).Where(inner.Uses)];
        var lifted = inner.PushDown(used);
        var replacer = new SqlReplacer(node => node is SqlColumn && used.IndexOf(node) is >= 0 and var i ? lifted[i] : null);
        return (on.ConvertAll(replacer.Visit), lifted);
    }

    /// <summary>A column that is not null in any row that matched.</summary>
    private static SqlExpr? FindMarker(SelectBuilder inner, List<SqlExpr> on)
    {
        var required = (inner.Identity ?? []).Concat(ShapeMapper.Values(inner.Shape)).Where(value => !value.IsNullable);
        var compared = on.OfType<SqlComparison>().Where(c => c.Operator < Comparison.NotDistinct).SelectMany(c => new[] { c.Left, c.Right });
        return required.Concat(compared).FirstOrDefault(value => value is SqlColumn column && column.Source == inner.From!.Alias);
    }

    private static SqlExpr AddMarker(Scope inner, ref List<SqlExpr> on)
    {
        (on, var lifted) = Wrap(inner.Select, on, inner.Literal(1));
        return lifted[0];
    }

    private static SqlExpr? On(Scope scope, List<SqlExpr> conditions) => conditions.Count == 0 ? null : scope.Predicates.And(conditions);

    private static SqlSource Lateral(SelectBuilder select, SqlSource source) =>
        source is SqlDerivedTable derived && SqlFacts.FreeAliases(source).Overlaps(select.Aliases) ? derived with { IsLateral = true } : source;

    /// <summary>LINQ yields each outer row's matches together and in their own order.</summary>
    private static void Continue(SelectBuilder select, Nodes<SqlOrdering> innerOrder, List<SqlExpr>? innerIdentity)
    {
        if (innerOrder.Count > 0) select.Order.AddRange([.. select.Identity?.Select(key => new SqlOrdering(key)) ?? [], .. innerOrder]);
        select.Identity = select.Identity is null || innerIdentity is null ? null : [.. select.Identity, .. innerIdentity];
    }
}
