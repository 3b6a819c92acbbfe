using System.Linq.Expressions;
using System.Reflection;
using Rowan.Core.Sql;

namespace Rowan.Linq.Binding.Functions;

/// <summary>C#'s operators. An overflow fails whether or not the code is checked.</summary>
internal static class Arithmetic
{
    public static SqlExpr? Translate(UnaryExpression node, Calculator sql) => IsUsersOwn(node.Method) ? null : node.NodeType switch
    {
        ExpressionType.UnaryPlus => sql.Operand(node.Operand),
        ExpressionType.Negate or ExpressionType.NegateChecked => sql.Apply(Operation.Negate, sql.Operand(node.Operand)),
        ExpressionType.Not or ExpressionType.OnesComplement => Bits(sql, Operation.Complement, sql.Operand(node.Operand)),
        ExpressionType.ArrayLength when node.Operand.Type == typeof(byte[]) => sql.Apply<int>(Operation.Length, sql.Operand(node.Operand)),
        _ => null,
    };

    public static SqlExpr? Translate(BinaryExpression node, Calculator sql)
    {
        if (IsUsersOwn(node.Method)) return null;
        if (node.Method is { Name: nameof(string.Concat) }) return Formatting.Concat(sql, [node.Left, node.Right]);
        if (sql.Operand(node.Left) is not { } left || sql.Operand(node.Right) is not { } right) return null;

        return node.NodeType switch
        {
            ExpressionType.Add or ExpressionType.AddChecked => sql.Apply(Operation.Add, left, right),
            ExpressionType.Subtract or ExpressionType.SubtractChecked => Subtract(sql, left, right),
            ExpressionType.Multiply or ExpressionType.MultiplyChecked => Scale(sql, Operation.Multiply, left, right),
            ExpressionType.Divide => Scale(sql, Operation.Divide, left, right),
            ExpressionType.Modulo => sql.Apply(Operation.Remainder, left, right),
            ExpressionType.And => Bits(sql, Operation.And, left, right),
            ExpressionType.Or => Bits(sql, Operation.Or, left, right),
            ExpressionType.ExclusiveOr when left.Type.ClrType == typeof(bool) =>
                new SqlComparison(Comparison.NotEqual, left, right, sql.Predicates.Bool),
            ExpressionType.ExclusiveOr => Bits(sql, Operation.Xor, left, right),
            ExpressionType.LeftShift => Shift(sql, Operation.ShiftLeft, left, right),
            ExpressionType.RightShift => Shift(sql, Operation.ShiftRight, left, right),
            ExpressionType.ArrayIndex when node.Left.Type == typeof(byte[]) => CharsAndBytes.ElementAt(sql, left, right),
            _ => null,
        };
    }

    public static SqlExpr? Subtract(Calculator sql, SqlExpr? left, SqlExpr? right) =>
        right is not null && TimeMembers.IsTime(right.Type.ClrType)
            ? sql.Apply<TimeSpan>(Operation.Since, left, right)
            : sql.Apply(Operation.Subtract, left, right);

    /// <summary>Engines have bit operators for signed integers only, so any other is worked on as a long.</summary>
    public static SqlExpr? Bits(Calculator sql, Operation operation, SqlExpr? left, params SqlExpr?[] others)
    {
        if (left is null || IntegerRange.Of(left.Type.ClrType) is not { } range) return null;
        if (range is { IsSigned: true, Bits: >= 32 }) return sql.Apply(operation, left, others);

        var isShift = operation is Operation.ShiftLeft or Operation.ShiftRight;
        var result = sql.Apply(operation, sql.To<long>(left), isShift ? others : [.. others.Select(sql.To<long>)]);
        return Casts.Number(sql, result, left.Type.ClrType, isChecked: false);
    }

    private static bool IsUsersOwn(MethodInfo? method) => method is not null && method.DeclaringType!.Assembly != typeof(object).Assembly;

    private static SqlExpr? Scale(Calculator sql, Operation operation, SqlExpr left, SqlExpr right) =>
        left.Type.ClrType == typeof(TimeSpan) || right.Type.ClrType == typeof(TimeSpan)
            ? TimeSpanMembers.Scale(sql, operation, left, right)
            : sql.Apply(operation, left, right);

    /// <summary>C# uses only as many bits of the count as the type can need.</summary>
    private static SqlExpr? Shift(Calculator sql, Operation operation, SqlExpr value, SqlExpr count)
    {
        var mask = IntegerRange.Of(value.Type.ClrType)?.Bits == 64 ? 63 : 31;
        return Bits(
            sql,
            operation,
            value,
            count is SqlLiteral { Value: int known } ? sql.Literal(known & mask) : sql.Apply(Operation.And, count, sql.Literal(mask)));
    }
}
