using System.Linq.Expressions;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Collections;

namespace Rowan.Linq.Binding.Shapes;

/// <summary>An object of a local collection that was sent as rows, or an object inside one.</summary>
/// <param name="rows">The collection.</param>
/// <param name="row">The packed row that stands for the element.</param>
/// <param name="path">The way from <see cref="LocalRows.Element"/> to this object.</param>
internal sealed class LocalShape(LocalRows rows, SqlExpr row, Expression path) : Shape(path.Type)
{
    public LocalRows Rows => rows;

    public SqlExpr Row => row;

    public Expression Path => path;

    public override string ToString() => path.ToString();

    protected override Expression VisitChildren(ExpressionVisitor visitor) => this;
}
