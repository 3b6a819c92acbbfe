using System.Linq.Expressions;
using Rowan.Core.Mapping;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Logic;

/// <summary>What a value is when the row that it comes from may be missing.</summary>
internal static class Absence
{
    /// <summary>The shape, or the fallback or the type's default where the marker is NULL. The shape's values are NULL there too.</summary>
    /// <param name="scope">Where it is bound.</param>
    /// <param name="shape">The value when the row is there.</param>
    /// <param name="marker">NULL just when the row is missing.</param>
    /// <param name="fallback">The value when it is missing; null for the type's default.</param>
    /// <param name="isNeverNull">Whether the shape is a scalar that is NULL only when the row is missing.</param>
    public static Expression OrDefault(Scope scope, Expression shape, SqlExpr marker, Expression? fallback, bool isNeverNull)
    {
        var value = Propagate(scope, shape, marker);
        if (fallback is null && (value is not ScalarShape || shape.Type.CanBeNull() || shape.Type == typeof(bool))) return value;

        fallback ??= Expression.Constant(shape.Type.DefaultValue(), shape.Type);
        return isNeverNull && value is ScalarShape { Sql: var sql } && scope.Values.ToSql(fallback, sql.Type) is { } other
            ? new ScalarShape(SqlTemplate.Call("coalesce", [sql, other], sql.Type, other.IsNullable), shape.Type)
            : Conditions.Choose(scope, scope.Truth(scope.Predicates.IsNotNull(marker)), value, fallback, shape.Type);
    }

    /// <summary>A part of an optional object, which is absent with it, as after <c>?.</c>. Its SQL values are already NULL then.</summary>
    public static Expression Propagate(Scope scope, Expression part, SqlExpr marker) => part switch
    {
        ScalarShape or OptionalShape or ElementShape or ConstantExpression { Value: null } => part,
        _ when SqlValues.IsLocal(part) && scope.Values.ToSql(part) is { } constant => Guard(scope, new ScalarShape(constant, part.Type), marker),
        _ => new OptionalShape(marker, part),
    };

    /// <summary>A member of a null, under a type that may not hold null in C#; null if SQL has no such type either.</summary>
    public static Expression? Missing(Scope scope, Type type)
    {
        var none = Expression.Constant(null, type.OrNull());
        if (type.CanBeNull()) return none;
        return scope.Values.ToSql(none) is { } sql ? new ScalarShape(sql, type) : null;
    }

    /// <summary>A scalar that is made NULL where the marker is.</summary>
    public static ScalarShape Guard(Scope scope, ScalarShape value, SqlExpr marker) =>
        marker.IsNullable ? new(new SqlCase([new(scope.Predicates.IsNotNull(marker), value.Sql)], null), value.Type) : value;

    /// <summary>Whether NULL in a <c>bool</c> can only mean that its row is missing, and never that a condition is false.</summary>
    public static bool ExplainsNull(SqlExpr value) => value switch
    {
        SqlColumn => true,
        SqlCase { Else: null, Cases: [{ Test: SqlIs { Test: Truth.Null }, Result: var guarded }] } => !guarded.IsNullable || ExplainsNull(guarded),
        _ => value is SqlSubquery && value.Type.Column is not null,
    };

    /// <summary>The shape with each condition made true or false, so that a NULL that it gains later means a missing row.</summary>
    public static Expression SettleConditions(Expression shape) => shape.Replace(node =>
        node is ScalarShape { Sql: { IsNullable: true, Type.Converter: null } sql } && node.Type == typeof(bool) && !ExplainsNull(sql)
            ? new ScalarShape(new SqlIs(sql, Truth.True, Negated: false, sql.Type), node.Type)
            : null);

    /// <summary>A <c>bool</c> of a missing row is false from the moment that it is selected.</summary>
    public static Expression MissingAsFalse(Scope scope, Expression shape) => shape.Replace(node => node switch
    {
        ScalarShape { Sql.IsNullable: true } flag when flag.Type == typeof(bool) && ExplainsNull(flag.Sql) =>
            new ScalarShape(scope.Sql(flag), flag.Type),
        Shape => node,
        _ => null,
    });

    /// <summary>Whether a bound value is null; null if only the client can tell.</summary>
    public static SqlExpr? IsNull(Scope scope, Expression bound) => bound.Plain() switch
    {
        ScalarShape scalar => scope.Predicates.IsNull(scalar.Sql),
        OptionalShape optional =>
            IsNull(scope, optional.Value) is { } inner ? scope.Predicates.Or(scope.Predicates.IsNull(optional.Marker), inner) : null,
        LocalShape local => local.Rows.IsNull(scope, local),
        ConditionalExpression choice => Conditions.Either(scope, choice, branch => IsNull(scope, branch)),
        var local when SqlValues.IsLocal(local) => scope.Predicates.Constant(scope.Values.IsNull(local)),
        Shape or NewExpression or MemberInitExpression or NewArrayExpression or ListInitExpression => scope.Predicates.Constant(false),
        _ => null,
    };
}
