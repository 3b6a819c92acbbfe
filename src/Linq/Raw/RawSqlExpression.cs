using System.Collections.ObjectModel;
using System.Linq.Expressions;

namespace Rowan.Linq.Raw;

/// <summary>SQL that the user wrote, inside an expression tree: a whole query, a condition on a row, or the tail of a select.</summary>
internal sealed class RawSqlExpression(string format, ReadOnlyCollection<Expression> holes, Type type, Expression? row = null) : Expression
{
    public string Format => format;

    public ReadOnlyCollection<Expression> Holes => holes;

    /// <summary>For a condition, the row that it is about.</summary>
    public Expression? Row => row;

    public override Type Type => type;

    public override ExpressionType NodeType => ExpressionType.Extension;

    public static RawSqlExpression Of(string format, object?[] values, Type type, Expression? row = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(format);
        ArgumentNullException.ThrowIfNull(values);
        return new(format, Array.ConvertAll(values, Expression (value) => Constant(value)).AsReadOnly(), type, row);
    }

    public static Expression<Func<T, bool>> Condition<T>(string format, object?[] values)
    {
        var row = Parameter(typeof(T), "row");
        return Lambda<Func<T, bool>>(Of(format, values, typeof(bool), row), row);
    }

    public override string ToString() => $"SQL[{format}]";

    protected override Expression VisitChildren(ExpressionVisitor visitor) =>
        (visitor.Visit(holes), visitor.Visit(row)) is var (visited, on) && visited == holes && on == row
            ? this
            : new RawSqlExpression(format, visited, type, on);
}
