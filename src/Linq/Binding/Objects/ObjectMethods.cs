using System.Linq.Expressions;
using Rowan.Linq.Binding.Collections;
using Rowan.Linq.Binding.Logic;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Objects;

/// <summary>Binds methods that are another way to write an operator or a <c>new</c>.</summary>
internal static class ObjectMethods
{
    public static Expression? Bind(Scope scope, MethodCallExpression call) => (call.Method.Name, call.Object, call.Arguments) switch
    {
        (nameof(Equals), { } left, [var right]) when call.Type == typeof(bool) => InstanceEquals(scope, left, right),
        (nameof(Equals) or nameof(ReferenceEquals), null, [var left, var right]) when call.Method.DeclaringType?.Namespace == nameof(System) =>
            Equality.TrySame(scope, left, right) is { } same ? scope.Truth(same) : null,
        (nameof(Equals), { } comparer, [var left, var right]) when SqlValues.IsLocal(comparer) => ComparerEquals(scope, comparer, left, right),
        (nameof(Nullable<>.GetValueOrDefault), ScalarShape value, var arguments) when Nullable.GetUnderlyingType(value.Type) is not null =>
            scope.Bind(Expression.Coalesce(value, arguments is [var fallback] ? fallback : Expression.Default(call.Type))),
        (nameof(GetType), EntityShape entity, []) => SqlValues.Compute(Expression.Constant(entity.Type, typeof(Type))),
        (nameof(Tuple.Create), null, { Count: > 0 and < 8 } items) when IsFactory(call.Method.DeclaringType) =>
            Expression.New(call.Type.GetConstructor(call.Type.GenericTypeArguments)!, items),
        _ => null,
    };

    /// <summary>Only the comparers whose rule is known have SQL: the default ones, and the ordinal ones of strings.</summary>
    private static Expression? ComparerEquals(Scope scope, Expression comparer, Expression left, Expression right)
    {
        static object? Rule(object? given) => given switch
        {
            StringComparer text when StringComparer.IsWellKnownOrdinalComparer(text, out var ignoresCase) =>
                ignoresCase ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal,
            not null when DefaultComparers.IsDefault(given) => StringComparison.Ordinal,
            _ => null,
        };

        scope.Values.TryFix(SqlValues.Compute(comparer, typeof(object), Rule), out var rule);
        if (rule is StringComparison.Ordinal) return Equality.TrySame(scope, left, right) is { } same ? scope.Truth(same) : null;
        return rule is not null && left.Type == typeof(string) && right.Type == typeof(string)
            ? scope.Bind(Expression.Call(typeof(string), nameof(string.Equals), null, left, right, Expression.Constant(rule)))
            : null;
    }

    private static bool IsFactory(Type? type) => type == typeof(Tuple) || type == typeof(ValueTuple) || type == typeof(KeyValuePair);

    /// <summary>A null <see cref="Nullable{T}"/> equals null, but a method of a null reference gives false, as after <c>?.</c>.</summary>
    private static ScalarShape? InstanceEquals(Scope scope, Expression left, Expression right)
    {
        if (Equality.TrySame(scope, left, right) is not { } same) return null;
        var bothMayBeNull = !left.WithoutCasts().Type.IsValueType && Absence.IsNull(scope, right) is not Core.Sql.SqlLiteral { Value: false };
        return scope.Truth(
            bothMayBeNull && Absence.IsNull(scope, left) is { } isNull ? scope.Predicates.And(scope.Predicates.Not(isNull), same) : same);
    }
}
