namespace Rowan.Core.Sql;

/// <summary>Writes queries and their clauses.</summary>
internal static class QueryWriter
{
    public static SqlWriter Query(this SqlWriter sql, SqlQuery query) => query switch
    {
        SqlSelect select => sql.Select(select),
        SqlSetOperation set => sql.Query(set.Left).Text(Keyword(set.Operator)).Query(set.Right),
        SqlWith with => sql.Text(with.IsRecursive ? "WITH RECURSIVE " : "WITH ").Name(with.Name).ColumnNames(with.Columns)
            .Text(" AS (").Query(with.Definition).Text(") ").Query(with.Body),
        SqlRawQuery raw => sql.Value(raw.Text),
        _ => throw new ArgumentException($"No writer for {query.GetType().Name}.", nameof(query)),
    };

    public static SqlWriter Source(this SqlWriter sql, SqlSource source) => source switch
    {
        SqlTable table when table.Alias.FixedName == table.Name => sql.Table(table.Schema, table.Name),
        SqlTable table => sql.Table(table.Schema, table.Name).Text(" AS ").Alias(table.Alias),
        SqlDerivedTable derived => sql.Text(derived.IsLateral ? "LATERAL (" : "(").Query(derived.Query).Text(") AS ").Alias(derived.Alias),
        SqlTableFunction function => sql.Value(function.Call).Text(" AS ").Alias(function.Alias).ColumnNames(function.ColumnNames),
        _ => throw new ArgumentException($"No writer for {source.GetType().Name}.", nameof(source)),
    };

    public static SqlWriter OrderBy(this SqlWriter sql, Nodes<SqlOrdering> order, string lead) =>
        order.Count == 0 ? sql : sql.Text(lead).Text("ORDER BY ").List(order, ordering => sql.Ordering(ordering));

    private static SqlWriter Ordering(this SqlWriter sql, SqlOrdering ordering)
    {
        sql.Value(ordering.Key).Text(ordering.Descending ? " DESC" : "");
        var movesNulls = ordering is { Key.IsNullable: true, EngineNulls: false } && !sql.Dialect.SortsNullsFirst;
        return movesNulls ? sql.Text(ordering.Descending ? " NULLS LAST" : " NULLS FIRST") : sql;
    }

    private static SqlWriter Select(this SqlWriter sql, SqlSelect select)
    {
        sql.Text(select.IsDistinct ? "SELECT DISTINCT " : "SELECT ").Text(select.Columns.Count == 0 ? "1" : "").List(select.Columns, column =>
        {
            sql.Value(column.Value);
            if (column.Name is not null && column.Name != (column.Value as SqlColumn)?.Name) sql.Text(" AS ").Name(column.Name);
        });
        if (select.From is not null) sql.Text(" FROM ").Source(select.From);
        foreach (var join in select.Joins) sql.Join(join);
        sql.Clause(" WHERE ", select.Where);
        var groupsSorted = select.Sources.Any(IsSorted);
        if (select.GroupBy.Count > 0)
        {
            sql.Text(" GROUP BY ").List(select.GroupBy, key => sql.Text(groupsSorted && key is SqlColumn ? sql.Dialect.OpaquePrefix : "").Value(key));
        }

        sql.Clause(" HAVING ", select.Having).OrderBy(select.OrderBy, " ");
        sql.Clause(select.Limit is SqlParameter ? $" LIMIT {sql.Dialect.OpaquePrefix}" : " LIMIT ", select.Limit);
        if (select is { Limit: null, Offset: not null } && sql.Dialect.NoLimit is { } noLimit) sql.Text(" LIMIT ").Text(noLimit);
        return sql.Clause(" OFFSET ", select.Offset).Clause(" ", select.Tail);
    }

    /// <summary>Whether the engine may sort the source's rows, and then rely on that order.</summary>
    private static bool IsSorted(SqlSource source) => source is SqlDerivedTable derived
        && (derived.Query is not SqlSelect select || select.OrderBy.Count > 0 || select.Sources.Any(IsSorted));

    private static SqlWriter Join(this SqlWriter sql, SqlJoin join)
    {
        if (join is { Kind: JoinKind.Inner, On: null }) return sql.Text($" {sql.Dialect.CrossJoin} ").Source(join.Source);
        sql.Text(join.Kind == JoinKind.Inner ? " JOIN " : " LEFT JOIN ").Source(join.Source).Text(" ON ");
        return join.On is null ? sql.Text("TRUE") : sql.Value(join.On);
    }

    public static SqlWriter Clause(this SqlWriter sql, string keyword, SqlExpr? value) => value is null ? sql : sql.Text(keyword).Value(value);

    private static SqlWriter ColumnNames(this SqlWriter sql, Nodes<string> names) =>
        names.Count == 0 ? sql : sql.Text("(").List(names, name => sql.Name(name)).Text(")");

    private static string Keyword(SetOperator set) => set switch
    {
        SetOperator.UnionAll => " UNION ALL ",
        SetOperator.Union => " UNION ",
        SetOperator.Intersect => " INTERSECT ",
        _ => " EXCEPT ",
    };
}
