using System.Linq.Expressions;
using Rowan.Core.Sql;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Shapes;

/// <summary>Replaces every SQL value in a bound expression, as when its select becomes a subquery.</summary>
internal sealed class ShapeMapper(Func<SqlExpr, SqlExpr> map) : ExpressionVisitor
{
    public static Expression Map(Expression shape, Func<SqlExpr, SqlExpr> map) => new ShapeMapper(map).Visit(shape);

    public static List<SqlExpr> Values(Expression shape)
    {
        var values = new List<SqlExpr>();
        Map(shape, value =>
        {
            values.Add(value);
            return value;
        });
        return values;
    }

    public static bool HasLocalRows(Expression shape) => shape.Mentions(node => node is LocalShape);

    protected override Expression VisitExtension(Expression node) => node switch
    {
        ScalarShape scalar => new ScalarShape(map(scalar.Sql), scalar.Type),
        EntityShape entity => new EntityShape(entity.Table, entity.Columns.Map(map), entity.Includes),
        OptionalShape optional => Visit(optional.Value) is var value ? new OptionalShape(map(optional.Marker), value) : node,
        GroupShape group => new GroupShape(Visit(group.Key), Visit(group.Elements), group.Type),
        LocalShape local => new LocalShape(local.Rows, map(local.Row), local.Path),
        _ => base.VisitExtension(node),
    };
}
