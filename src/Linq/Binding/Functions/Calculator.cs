using System.Linq.Expressions;
using Rowan.Core.Mapping;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Functions;

/// <summary>
/// Builds computations out of the dialect's operations. Null stands for "no translation" and passes through every
/// method, so that a row of a table can be one expression.
/// </summary>
internal sealed class Calculator(SqlValues values)
{
    public SqlValues Values => values;

    public Predicates Predicates => values.Predicates;

    /// <summary>The operand as it was before a cast to <see cref="object"/> or to an interface.</summary>
    public static Expression Unboxed(Expression bound) => bound switch
    {
        { Type.IsValueType: true } => bound,
        ScalarShape scalar when scalar.Type != scalar.Sql.Type.ClrType =>
            new ScalarShape(scalar.Sql, scalar.Sql.IsNullable ? scalar.Sql.Type.ClrType.OrNull() : scalar.Sql.Type.ClrType),
        UnaryExpression { NodeType: ExpressionType.Convert, Method: null } cast when cast.Type.IsAssignableFrom(cast.Operand.Type) =>
            Unboxed(cast.Operand),
        ConstantExpression { Value: { } value } => Expression.Constant(value),
        _ => bound,
    };

    /// <summary>A bound operand as SQL to compute on. What a converter has stored is not the value that C# would see, so that has none.</summary>
    public SqlExpr? Operand(Expression bound)
    {
        var type = bound.Type.NonNullable();
        if (type.IsEnum) return values.Number(bound);
        return values.ToSql(bound, SqlValues.IsLocal(bound) ? TypeOf(type) : null) is { Type.Converter: null } sql && sql.Type.ClrType == type
            ? sql
            : null;
    }

    /// <summary>A function of a local value, worked out on the client: now for a constant, else on each call.</summary>
    public SqlExpr? OnClient<T, TResult>(Expression local, Func<T, TResult> function) => Operand(local is ConstantExpression constant
        ? Expression.Constant(function((T)constant.Value!), typeof(TResult))
        : SqlValues.Compute(Expression.Invoke(Expression.Constant(function), Expression.Convert(local, typeof(T)))));

    /// <summary>The engine's own type for a C# type, whatever the model coerces that to.</summary>
    public SqlType? TypeOf(Type type) => values.Dialect.FindStoreType(type.NonNullable()) is { } store ? new(store) : null;

    public SqlLiteral Literal<T>(T value) => new(value, TypeOf(typeof(T))!);

    /// <summary>Text that is fixed for the plan, but does not belong in the statement.</summary>
    public SqlParameter Sent(string text) => new(new FixedValue(text), TypeOf(typeof(string))!, IsNullable: false);

    public SqlExpr? Apply<TResult>(Operation operation, params SqlExpr?[] operands) => Apply(operation, typeof(TResult), operands);

    public SqlExpr? Apply(Operation operation, Type result, params SqlExpr?[] operands)
    {
        if (TypeOf(result) is not { } type || Array.Exists(operands, o => o is null)) return null;
        return Array.Exists(operands, o => o is SqlLiteral { Value: null })
            ? new SqlLiteral(null, type)
            : values.Dialect.Operations.Compute(new(operation, new(operands!), type));
    }

    /// <summary>An operation whose result has the type of its first operand.</summary>
    public SqlExpr? Apply(Operation operation, SqlExpr? first, params SqlExpr?[] others) =>
        first is null ? null : Apply(operation, first.Type.ClrType, [first, .. others]);

    public SqlExpr? To<T>(SqlExpr? value) => To(typeof(T), value);

    /// <summary>A checked conversion.</summary>
    public SqlExpr? To(Type type, SqlExpr? value) => value?.Type.ClrType == type.NonNullable() ? value : Apply(Operation.Convert, type, value);

    public SqlExpr? Compare(SqlExpr? left, Comparison comparison, SqlExpr? right) =>
        left is null || right is null ? null : Predicates.Compare(comparison, left, right);

    public static SqlExpr? If(SqlExpr? test, SqlExpr? then, SqlExpr? otherwise)
    {
        if (test is null || then is null || otherwise is null) return null;
        if (test is SqlLiteral known) return known.Value is true ? then : otherwise;
        return new SqlCase([new(test, then)], otherwise);
    }

    public SqlExpr? OrElse<T>(SqlExpr? value, T fallback) => OrElse(value, Literal(fallback));

    public static SqlExpr? OrElse(SqlExpr? value, SqlLiteral fallback) => value switch
    {
        SqlLiteral { Value: null } => fallback,
        { IsNullable: true } => SqlTemplate.Call("coalesce", [value, fallback], value.Type, isNullable: false),
        _ => value,
    };

    /// <summary>A result that is null where the value that it was taken from is.</summary>
    public SqlExpr? WhereNotNull(SqlExpr? source, SqlExpr? result)
    {
        if (source is null || result is null) return null;
        return source.IsNullable ? new SqlCase([new(Predicates.IsNotNull(source), result)], null) : result;
    }
}
