using System.Linq.Expressions;
using Rowan.Core.Sql;

namespace Rowan.Linq.Binding.Shapes;

/// <summary>
/// A part of a result that the database supplies. A bound expression is an ordinary expression tree with shapes at its
/// leaves: <c>new { a.Name, N = Format(a.Age) }</c> keeps its <c>new</c> and its call, around two scalar shapes.
/// A shape whose children are unchanged must return itself, since Remotion.Linq visits a tree until it stays the same.
/// </summary>
internal abstract class Shape(Type type) : Expression
{
    public sealed override Type Type => type;

    public sealed override ExpressionType NodeType => ExpressionType.Extension;
}

/// <summary>One SQL value. Where the type is <c>bool</c> and the SQL is nullable, NULL stands for false.</summary>
internal sealed class ScalarShape(SqlExpr sql, Type type) : Shape(type)
{
    public SqlExpr Sql => sql;

    public override string ToString() =>
        sql is SqlColumn { Type.Column: { } column } ? $"{column.Entity.ClrType.Name}.{column.Member?.Name}" : $"<{Type.Name}>";

    protected override Expression VisitChildren(ExpressionVisitor visitor) => this;
}
