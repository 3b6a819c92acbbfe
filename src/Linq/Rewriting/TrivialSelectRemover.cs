using Rowan.Core.Sql;

namespace Rowan.Linq.Rewriting;

/// <summary>Removes a select that only passes on what its subquery gives.</summary>
internal sealed class TrivialSelectRemover : SqlRewriter
{
    public override SqlQuery Visit(SqlQuery query) => base.Visit(query) switch
    {
        SqlSelect { From: null, Where: null, Columns: [{ Value: SqlSubquery { Query: SqlSelect { GroupBy.Count: 0 } inner } }] }
            when inner.Columns is [var only] && SqlFacts.HasAggregate(only.Value) => inner,
        SqlSelect select => Unwrapped(select) ?? select,
        SqlSetOperation { Operator: not SetOperator.Intersect } set => set with { Left = Flattened(set.Left) ?? set.Left },
        var other => other,
    };

    /// <summary>The subquery of a select that has no clause of its own, and names its columns as they are.</summary>
    private static (SqlQuery Inner, List<string> Names)? PassedOn(SqlQuery query) =>
        query is SqlSelect { From: SqlDerivedTable from, Joins.Count: 0, Where: null, GroupBy.Count: 0 } select
        && KeepsEveryRow(select)
        && select.Columns.All(column => column.Value is SqlColumn read && read.Source == from.Alias)
            ? (from.Query, [.. select.Columns.Select(column => ((SqlColumn)column.Value).Name)])
            : null;

    private static bool KeepsEveryRow(SqlSelect select) => select is { IsDistinct: false, Limit: null, Offset: null, OrderBy.Count: 0, Tail: null };

    private static SqlSelect? Unwrapped(SqlSelect select) => PassedOn(select) is (SqlSelect inner, var names) && KeepsEveryRow(inner)
        ? inner with { Columns = [.. select.Columns.Zip(names, (column, name) => column with { Value = inner.Columns.First(c => c.Name == name).Value })] }
        : null;

    /// <summary>A chain of set operators reads left to right, INTERSECT aside, and so needs no subqueries.</summary>
    private static SqlSetOperation? Flattened(SqlQuery left) =>
        PassedOn(left) is (SqlSetOperation inner, var names) && IsSameList(inner, (SqlSelect)left, names) ? inner : null;

    private static bool IsSameList(SqlQuery inner, SqlSelect outer, List<string> names) => inner is SqlSetOperation set
        ? IsSameList(set.Left, outer, names)
        : inner is SqlSelect first && first.Columns.Select(c => c.Name).SequenceEqual(names)
            && outer.Columns.Select(c => c.Name).SequenceEqual(names);
}
