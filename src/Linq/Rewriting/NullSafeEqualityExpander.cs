using Rowan.Core.Sql;

namespace Rowan.Linq.Rewriting;

/// <summary>
/// Where no index serves IS NOT DISTINCT FROM, spells it <c>a = b OR (a IS NULL AND b IS NULL)</c>. That form can be NULL,
/// so it is used only in WHERE and ON, where NULL means false.
/// </summary>
internal sealed class NullSafeEqualityExpander : SqlRewriter
{
    public override SqlQuery Visit(SqlQuery query) => base.Visit(query) switch
    {
        SqlSelect select => select with { Where = Expand(select.Where), Joins = select.Joins.Map(join => join with { On = Expand(join.On) }) },
        var other => other,
    };

    private static SqlExpr? Expand(SqlExpr? condition) => condition switch
    {
        SqlLogic logic => logic with { Operands = logic.Operands.Map(operand => Expand(operand)!) },
        SqlComparison { Operator: Comparison.NotDistinct, Left: SqlColumn, Right: SqlColumn } same => new SqlLogic(IsAnd: false,
        [
            new SqlComparison(Comparison.Equal, same.Left, same.Right, same.Type),
            new SqlLogic(
                IsAnd: true,
                [new SqlIs(same.Left, Truth.Null, Negated: false, same.Type), new SqlIs(same.Right, Truth.Null, Negated: false, same.Type)]),
        ]),
        _ => condition,
    };
}
