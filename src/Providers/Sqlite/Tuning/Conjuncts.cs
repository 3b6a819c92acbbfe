using Rowan.Core.Sql;

namespace Rowan.Sqlite.Tuning;

internal static class Conjuncts
{
    /// <summary>The parts of a condition that must all hold, which are those that SQLite can look up in an index.</summary>
    public static IEnumerable<SqlExpr> Of(SqlExpr? condition) => condition switch
    {
        null => [],
        SqlLogic { IsAnd: true } all => all.Operands.SelectMany(Of),
        _ => [condition],
    };
}
