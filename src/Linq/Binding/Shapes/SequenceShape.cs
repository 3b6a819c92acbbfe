using System.Linq.Expressions;
using Rowan.Core.Mapping;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Shapes;

/// <summary>
/// A nested sequence, such as <c>a.Books.Where(…)</c>. It stays unbound, with shapes for what it uses of the outer row,
/// until its use is known: as a join, a subquery or a list in the result. Each use binds it afresh.
/// </summary>
internal sealed class SequenceShape(Expression query, Type type) : Shape(type)
{
    public Expression Query => query;

    /// <summary>Whether it starts from a local collection, so that the client can run it if the database cannot.</summary>
    public bool IsLocal { get; init; }

    /// <summary>The navigation, if this is its collection itself and not a query over it.</summary>
    public NavigationMap? Navigation { get; init; }

    /// <summary>The entity that <see cref="Navigation"/> starts from. Two such collections are the same object when their owners are.</summary>
    public EntityShape? Owner => Navigation is null ? null : (EntityShape?)query.Find(node => node is EntityShape);

    public override string ToString() => query.ToString();

    protected override Expression VisitChildren(ExpressionVisitor visitor) =>
        visitor.Visit(query) is var visited && visited == query
            ? this
            : new SequenceShape(visited, Type) { IsLocal = IsLocal, Navigation = Navigation };
}
