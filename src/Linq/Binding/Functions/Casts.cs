using System.Linq.Expressions;
using Rowan.Core.Mapping;
using Rowan.Core.Sql;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Functions;

/// <summary>C#'s casts among numbers, chars and enums, and from <see cref="DateTime"/> to <see cref="DateTimeOffset"/>.</summary>
internal static class Casts
{
    public static bool IsNumber(Type type) =>
        IntegerRange.Of(type) is not null || type == typeof(double) || type == typeof(float) || type == typeof(decimal);

    public static SqlExpr? Translate(UnaryExpression cast, Calculator sql)
    {
        var target = cast.Type.NonNullable();
        if (sql.Operand(cast.Operand) is not { } value) return null;
        if (value.Type.ClrType == typeof(DateTime)) return target == typeof(DateTimeOffset) ? sql.To(target, value) : null;

        var isChecked = cast.NodeType == ExpressionType.ConvertChecked;
        return target.IsEnum
            ? Enums.FromNumber(sql, Number(sql, value, Enum.GetUnderlyingType(target), isChecked), target)
            : Number(sql, value, target, isChecked);
    }

    /// <summary>A char counts as the <see cref="ushort"/> that it is.</summary>
    public static SqlExpr? Number(Calculator sql, SqlExpr? value, Type target, bool isChecked)
    {
        if (value is null || value.Type.ClrType == target) return value;
        var source = value.Type.ClrType;
        if (source == typeof(char)) return Number(sql, sql.To<int>(value), target, isChecked);
        if (target == typeof(char)) return sql.To<char>(sql.To<int>(Number(sql, value, typeof(ushort), isChecked)));
        if (!IsNumber(source) || !IsNumber(target)) return null;

        var wraps = !isChecked && IntegerRange.Of(source) is not null && IntegerRange.Of(target) is not null && !IntegerRange.Widens(source, target);
        return sql.Apply(wraps ? Operation.Wrap : Operation.Convert, target, value);
    }
}
