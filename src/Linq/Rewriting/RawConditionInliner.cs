using Rowan.Core.Sql;

namespace Rowan.Linq.Rewriting;

/// <summary>
/// When a statement reads one table and nothing else, the user's SQL condition can stand in its WHERE, with the table under its
/// own name.
/// </summary>
internal static class RawConditionInliner
{
    public static SqlQuery Apply(SqlQuery query)
    {
        if (query is not SqlSelect { From: SqlTable table, Joins.Count: 0, Where: { } where, Tail: null } select) return query;
        var inlined = Inline(where, table);
        if (inlined == where) return query;

        var named = new TableAlias(table.Name, fixedName: table.Name);
        var renamer = new SqlReplacer(node => node is SqlColumn column && column.Source == table.Alias ? column with { Source = named } : null);
        return renamer.Visit(select with { From = table with { Alias = named }, Where = inlined });
    }

    private static SqlExpr Inline(SqlExpr condition, SqlTable table) => condition switch
    {
        SqlLogic logic => logic with { Operands = logic.Operands.Map(operand => Inline(operand, table)) },
        SqlIn { Query: SqlSelect { From: SqlTable { Alias.FixedName: not null } from, Where: SqlTemplate text } } test
            when (from.Schema, from.Name) == (table.Schema, table.Name) && IsOwnKey(test, table) => text,
        _ => condition,
    };

    private static bool IsOwnKey(SqlIn test, SqlTable table) => SqlFacts.Columns(test.Operand).Select(c => (c.Source, c.Name))
        .SequenceEqual(((SqlSelect)test.Query).Columns.Select(c => ((TableAlias?)table.Alias, ((SqlColumn)c.Value).Name)));
}
