using System.Linq.Expressions;
using Rowan.Core.Sql;

namespace Rowan.Linq.Binding.Shapes;

/// <summary>An object that may be absent, as after a left join. Then its marker is NULL, and so is every value in it.</summary>
internal sealed class OptionalShape(SqlExpr marker, Expression value) : Shape(value.Type)
{
    public SqlExpr Marker => marker;

    public Expression Value => value;

    public override string ToString() => value.ToString();

    protected override Expression VisitChildren(ExpressionVisitor visitor) =>
        visitor.Visit(value) is var visited && visited == value ? this : new OptionalShape(marker, visited);
}
