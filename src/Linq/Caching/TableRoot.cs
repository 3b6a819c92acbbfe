using System.Linq.Expressions;

namespace Rowan.Linq.Caching;

/// <summary>All rows of a mapped class: where a query starts.</summary>
internal sealed class TableRoot(Type entity, Type? queryType = null, RowanDatabase? database = null) : Expression
{
    public Type Entity => entity;

    /// <summary>The database that the user took it from, which must be the one that runs it.</summary>
    public RowanDatabase? Database => database;

    public override Type Type { get; } = queryType ?? typeof(IQueryable<>).MakeGenericType(entity);

    public override ExpressionType NodeType => ExpressionType.Extension;

    public static TableRoot Of<T>(RowanDatabase database) => new(typeof(T), typeof(IQueryable<T>), database);

    public override string ToString() => $"Set<{entity.Name}>()";

    protected override Expression VisitChildren(ExpressionVisitor visitor) => this;
}
