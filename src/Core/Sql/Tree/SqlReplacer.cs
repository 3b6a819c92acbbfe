namespace Rowan.Core.Sql;

/// <summary>Replaces each value for which a function has an answer.</summary>
internal sealed class SqlReplacer(Func<SqlExpr, SqlExpr?> replace) : SqlRewriter
{
    public override SqlExpr Visit(SqlExpr expression) => replace(expression) ?? base.Visit(expression);
}
