using Rowan.Core.Sql;

namespace Rowan.Linq.Rewriting;

/// <summary>
/// Drops the columns of subqueries, and the joins of navigations, that nothing reads. Each part is visited after all that could
/// read it.
/// </summary>
internal sealed class UnusedPartPruner : SqlRewriter
{
    private readonly HashSet<(TableAlias, string)> _columns = [];
    private readonly HashSet<TableAlias> _sources = [];

    public override SqlExpr Visit(SqlExpr expression)
    {
        if (expression is SqlColumn { Source: { } source } column)
        {
            _columns.Add((source, column.Name));
            _sources.Add(source);
        }

        return base.Visit(expression);
    }

    public override SqlQuery Visit(SqlQuery query)
    {
        if (query is not SqlSelect select) return base.Visit(query);

        var pruned = (SqlSelect)base.Visit(select with { From = null, Joins = [] });
        var joins = new Stack<SqlJoin>();
        foreach (var join in select.Joins.Reverse())
        {
            if (join.OnlyAddsColumns && !_sources.Contains(join.Source.Alias)) continue;
            var on = VisitOptional(join.On);
            joins.Push(join with { On = on, Source = Visit(join.Source) });
        }

        return pruned with { From = select.From is null ? null : Visit(select.From), Joins = [.. joins] };
    }

    public override SqlSource Visit(SqlSource source)
    {
        if (source is not SqlDerivedTable derived || !CanDropColumns(derived.Query)) return base.Visit(source);
        var used = Columns(derived.Query).Select(column => _columns.Contains((derived.Alias, column.Name!))).ToArray();
        return base.Visit(derived with { Query = Keep(derived.Query, used) });
    }

    /// <summary>Under DISTINCT or UNION every column counts, read or not.</summary>
    private static bool CanDropColumns(SqlQuery query) =>
        query is SqlSelect { IsDistinct: false }
            || (query is SqlSetOperation { Operator: SetOperator.UnionAll } union && CanDropColumns(union.Left) && CanDropColumns(union.Right));

    private static Nodes<SqlProjection> Columns(SqlQuery query) => query is SqlSetOperation union ? Columns(union.Left) : ((SqlSelect)query).Columns;

    private static SqlQuery Keep(SqlQuery query, bool[] used) => query is SqlSetOperation union
        ? union with { Left = Keep(union.Left, used), Right = Keep(union.Right, used) }
        : (SqlSelect)query with { Columns = [.. Columns(query).Where((_, i) => used[i])] };
}
