using System.Linq.Expressions;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Selects;

namespace Rowan.Linq.Binding.Shapes;

/// <summary>One group of a <c>GroupBy</c>.</summary>
/// <param name="key">Its key.</param>
/// <param name="elements">Its elements as an unbound subquery, which works anywhere.</param>
/// <param name="type">The <c>IGrouping</c>.</param>
/// <param name="rows">Its elements as the rows under GROUP BY, while that select is still the current one.</param>
internal sealed class GroupShape(Expression key, Expression elements, Type type, GroupedRows? rows = null) : Shape(type)
{
    public Expression Key => key;

    public Expression Elements => elements;

    public GroupedRows? Rows => rows;

    public override string ToString() => "group";

    protected override Expression VisitChildren(ExpressionVisitor visitor) => this;
}

/// <summary>The rows that an aggregate of a grouped select runs over.</summary>
internal sealed record GroupedRows(SelectBuilder Select, Expression Element, Nodes<SqlOrdering> Order)
{
    public SqlExpr? Filter { get; init; }

    public bool IsDistinct { get; init; }

    /// <summary>How many keys of the order come from the last <c>OrderBy</c> and its <c>ThenBy</c>s. The rest only break ties.</summary>
    public int SortedKeys { get; init; }
}
