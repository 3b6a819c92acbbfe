using Rowan.Core.Sql;

namespace Rowan.Linq.Rewriting;

/// <summary>
/// For an engine with no LATERAL. A scalar subquery may use the outer row, and so may a table function, so the
/// lateral rows are packed into one JSON array by the first and spread out again by the second.
/// </summary>
internal sealed class LateralJoinEmulator(Dialect dialect) : SqlRewriter
{
    public override SqlQuery Visit(SqlQuery query)
    {
        query = base.Visit(query);
        while (query is SqlSelect select
            && select.Joins.FirstOrDefault(join => join.Source is SqlDerivedTable { IsLateral: true }) is { Source: SqlDerivedTable lateral } join)
        {
            var (columns, inner) = (Columns(lateral.Query), new TableAlias("t"));
            var row = dialect.PackRow([.. columns.Select(column => new SqlColumn(inner, column.Name!, column.Value.Type, IsNullable: true))]);
            var packed = new SqlSelect([new(dialect.GatherRows(row, []))], new SqlDerivedTable(lateral.Query, inner));
            var spread = dialect.SpreadRows(new SqlSubquery(packed, dialect.PackedRows, IsNullable: false), new("j"));

            var names = columns.Select(column => column.Name).ToList();
            var unpacker = new SqlReplacer(node => node is SqlColumn column && column.Source == lateral.Alias
                ? dialect.Unpack(spread.Value, names.IndexOf(column.Name), column.Type, column.IsNullable)
                : null);
            var joins = select.Joins.Map(other => ReferenceEquals(other, join) ? join with { Source = spread.Source } : other);
            query = unpacker.Visit(select with { Joins = joins });
        }

        return query;
    }

    private static Nodes<SqlProjection> Columns(SqlQuery query) => query switch
    {
        SqlSetOperation set => Columns(set.Left),
        SqlWith with => Columns(with.Body),
        _ => ((SqlSelect)query).Columns,
    };
}
