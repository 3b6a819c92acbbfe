using System.Linq.Expressions;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Operators;
using Rowan.Linq.Binding.Shapes;

namespace Rowan.Linq.Binding.Objects;

/// <summary>A row of a nested sequence that is not bound yet, with the relations that a <c>ThenInclude</c> asked to load with it.</summary>
internal sealed class IncludingRow(Expression row, Nodes<Inclusion> includes) : Expression
{
    public override Type Type => row.Type;

    public override ExpressionType NodeType => ExpressionType.Extension;

    public Expression Bind(Scope scope) => Including.With(scope.Bind(row), includes);

    public override string ToString() => row.ToString();

    protected override Expression VisitChildren(ExpressionVisitor visitor) =>
        visitor.Visit(row) is var visited && visited == row ? this : new IncludingRow(visited, includes);
}
