using System.Linq.Expressions;

namespace Rowan.Linq.Caching;

/// <summary>All rows of a mapped class: where a query starts.</summary>
internal sealed class TableRoot(Type entity) : Expression
{
    public Type Entity => entity;

    public override Type Type { get; } = typeof(IQueryable<>).MakeGenericType(entity);

    public override ExpressionType NodeType => ExpressionType.Extension;

    public static TableRoot Of<T>() => Instance<T>.Value;

    public override string ToString() => $"Set<{entity.Name}>()";

    protected override Expression VisitChildren(ExpressionVisitor visitor) => this;

    private static class Instance<T>
    {
        public static readonly TableRoot Value = new(typeof(T));
    }
}
