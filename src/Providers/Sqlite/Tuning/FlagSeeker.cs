using Rowan.Core.Sql;
using Rowan.Core.Values;
using Rowan.Sqlite.Values;

namespace Rowan.Sqlite.Tuning;

/// <summary>SQLite searches an index for <c>flag = 1</c>, but not for a bare <c>flag</c>. The bare test stays, since a partial index may ask for just that.</summary>
internal sealed class FlagSeeker : SqlRewriter
{
    public override SqlQuery Visit(SqlQuery query) => base.Visit(query) switch
    {
        SqlSelect { Where: { } where } select => select with { Where = Conjuncts.Of(where).Aggregate(where, (all, part) => all.And(Seek(part))) },
        var other => other,
    };

    private static SqlExpr? Seek(SqlExpr condition)
    {
        if (BoolType.FlagOf(condition is SqlNot not ? not.Operand : condition) is not { } flag) return null;
        var truth = new SqlLiteral(condition is not SqlNot, new(SqliteTypes.Bool));
        return ((ISqliteType)flag.Type.Store).Narrow(new(Comparison.Equal, flag, truth, truth.Type));
    }
}
