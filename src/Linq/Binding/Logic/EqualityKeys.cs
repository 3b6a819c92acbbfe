using System.Linq.Expressions;
using System.Reflection;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Objects;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Logic;

/// <summary>Finds the SQL values that decide whether two rows are equal, for DISTINCT, GROUP BY and the set operators.</summary>
internal static class EqualityKeys
{
    /// <summary>The shape in a form that is built from those values alone, and the values.</summary>
    public static (Expression Shape, List<SqlExpr> Values) Of(Scope scope, Expression shape)
    {
        shape = ChoiceMerger.MergeAll(scope, Settle(scope, shape));
        return Reason(shape) is { } reason ? throw reason : (shape, Varying(shape));
    }

    /// <summary>The values of a settled shape that can differ from row to row.</summary>
    public static List<SqlExpr> Varying(Expression shape) =>
        [.. ShapeMapper.Values(shape).Where(value => value is not (SqlLiteral or SqlParameter)).Distinct()];

    /// <summary>Why SQL cannot compare values of this shape as <c>Equals</c> does; null if it can.</summary>
    public static QueryTranslationException? Reason(Expression shape) => shape.Required() switch
    {
        ScalarShape or EntityShape or SequenceShape { Navigation: not null } => null,
        var local when SqlValues.IsLocal(local) => null,
        NewExpression or MemberInitExpression when NewObjects.ComparesByValue(shape.Plain().Type) =>
            NewObjects.Parts(shape.Required()).Select(part => Reason(part)).FirstOrDefault(reason => reason is not null),
        NewExpression or MemberInitExpression or Shape => Refusal.Of(
            shape,
            $"a {shape.Type.Name} is compared by reference, so no two would be equal",
            "Compare an anonymous type, a tuple or a record of scalars, and build this in a later Select."),
        var other => Refusal.OfClientCode(other),
    };

    /// <summary>The members that <c>Equals</c> compares; null if they are not known.</summary>
    public static IEnumerable<MemberInfo>? EqualityMembers(Expression shape) => shape switch
    {
        EntityShape { Entity.Key: { Count: > 0 } key } when key.All(column => column.Member is not null) => key.Select(column => column.Member!),
        NewExpression or MemberInitExpression when NewObjects.ComparesByValue(shape.Type) => NewObjects.Members(shape),
        _ => null,
    };

    /// <summary>Gives each value one form: a condition becomes true or false, and an element of a subquery its columns.</summary>
    public static Expression Settle(Scope scope, Expression shape, SqlExpr? marker = null) => shape.Replace(node => node switch
    {
        ElementShape element => Settle(scope, element.Value, marker).As(element.Type),
        ScalarShape scalar when scope.Sql(scalar) is var value && value != scalar.Sql =>
            marker is null ? new ScalarShape(value, scalar.Type) : Absence.Guard(scope, new(value, scalar.Type), marker),
        OptionalShape optional => new OptionalShape(MarkerOf(scope, optional), Settle(scope, optional.Value, optional.Marker)),
        Shape => node,
        _ => null,
    });

    /// <summary>A marker may be any column of the joined row, but must not tell apart two objects that are equal.</summary>
    private static SqlExpr MarkerOf(Scope scope, OptionalShape optional) => ShapeMapper.Values(optional.Value).Contains(optional.Marker)
        ? optional.Marker
        : new SqlCase([new(scope.Predicates.IsNotNull(optional.Marker), scope.Literal(1))], null);
}
