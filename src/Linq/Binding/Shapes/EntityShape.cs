using System.Linq.Expressions;
using Rowan.Core.Schema;
using Rowan.Core.Sql;

namespace Rowan.Linq.Binding.Shapes;

/// <summary>A row of a mapped class: a SQL value for each of its columns, and the relations to load with it.</summary>
internal sealed class EntityShape(StoredTable table, Nodes<SqlExpr> columns, Nodes<Inclusion> includes = default) : Shape(table.Entity.ClrType)
{
    public StoredTable Table => table;

    public EntityMap Entity => table.Entity;

    public Nodes<SqlExpr> Columns => columns;

    public Nodes<Inclusion> Includes => includes;

    public IEnumerable<SqlExpr> Key => Entity.Key.Select(column => columns[column.Index]);

    public static EntityShape Of(StoredTable table, TableAlias alias) => new(table, [.. table.Columns.Select(column => column.Of(alias))]);

    public ScalarShape Member(ColumnMap column) => new(columns[column.Index], column.ClrType);

    public override string ToString() => Type.Name;

    protected override Expression VisitChildren(ExpressionVisitor visitor) => this;
}

/// <summary>A relation to load, with what to load from there.</summary>
/// <param name="Navigation">The relation.</param>
/// <param name="Filter">From the whole collection to the part that is wanted, if not all.</param>
/// <param name="Then">What to load with each related entity.</param>
internal sealed record Inclusion(NavigationMap Navigation, LambdaExpression? Filter, Nodes<Inclusion> Then = default);
