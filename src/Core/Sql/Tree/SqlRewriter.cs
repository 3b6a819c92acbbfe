using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Rowan.Core.Sql;

/// <summary>A pass over the SQL tree. Each node knows its own children, so a pass overrides only what it changes.</summary>
internal abstract class SqlRewriter
{
    public virtual SqlExpr Visit(SqlExpr expression)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return expression.Rewrite(this);
    }

    public virtual SqlQuery Visit(SqlQuery query)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return query.Rewrite(this);
    }

    public virtual SqlSource Visit(SqlSource source) => source.Rewrite(this);

    public virtual SqlOrdering Visit(SqlOrdering ordering) => ordering with { Key = Visit(ordering.Key) };

    [return: NotNullIfNotNull(nameof(expression))]
    public SqlExpr? VisitOptional(SqlExpr? expression) => expression is null ? null : Visit(expression);
}
