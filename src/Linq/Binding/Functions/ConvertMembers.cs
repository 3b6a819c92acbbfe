using System.Globalization;
using Rowan.Core.Sql;

namespace Rowan.Linq.Binding.Functions;

/// <summary>The members of <see cref="Convert"/>, which rounds where a cast cuts, and <c>Parse</c>.</summary>
internal static class ConvertMembers
{
    public static SqlExpr? Translate(MemberUse use)
    {
        if (!use.Name.StartsWith("To", StringComparison.Ordinal) || use.Name != $"To{use.Type.Name}" || !HasOneValue(use)) return null;
        var (sql, operand) = (use.Sql, Calculator.Unboxed(use.Operands[0]));
        var takesNull = !use.Operands[0].Type.IsValueType;
        if (use.Type == typeof(string)) return use.Operands[0].Type == typeof(object) ? sql.OrElse(Formatting.Text(sql, operand), "") : Formatting.Text(sql, operand);

        var result = sql.Operand(operand) is { } value ? To(sql, value, use.Type) : null;
        return takesNull && result is not null ? Calculator.OrElse(result, new SqlLiteral(Activator.CreateInstance(use.Type), result.Type)) : result;
    }

    public static SqlExpr? Parse(MemberUse use) => use.Type == use.Owner && HasOneValue(use) && use.Operands[0].Type == typeof(string) ? FromText(use.Sql, use[0], use.Type) : null;

    /// <summary>Whether the operand at this place is the invariant culture, the only one that SQL can follow.</summary>
    public static bool IsInvariant(MemberUse use, int index) =>
        typeof(IFormatProvider).IsAssignableFrom(use.Operands[index].Type) && use.TryFix(index, out CultureInfo culture) && ReferenceEquals(culture, CultureInfo.InvariantCulture);

    private static bool HasOneValue(MemberUse use) => use.Operands.Count == 1 || (use.Operands.Count == 2 && IsInvariant(use, 1));

    private static SqlExpr? FromText(Calculator sql, SqlExpr? text, Type target) =>
        Casts.IsNumber(target) || target == typeof(bool) || target == typeof(Guid) ? sql.Apply(Operation.Parse, target, text) : null;

    private static SqlExpr? To(Calculator sql, SqlExpr value, Type target)
    {
        var source = value.Type.ClrType;
        if (source == target) return value;
        if (source == typeof(string)) return FromText(sql, value, target);
        if (source == typeof(bool)) return Casts.IsNumber(target) ? sql.WhereNotNull(value, sql.If(value, Number(sql, 1, target), Number(sql, 0, target))) : null;
        if (target == typeof(bool)) return Casts.IsNumber(source) ? sql.Compare(value, Comparison.NotEqual, Number(sql, 0, source)) : null;

        var rounds = Casts.IsNumber(source) && IntegerRange.Of(source) is null && IntegerRange.Of(target) is not null;
        return Casts.Number(sql, rounds ? MathMembers.Round(sql, value) : value, target, isChecked: true);
    }

    private static SqlLiteral Number(Calculator sql, int number, Type type) => new(Convert.ChangeType(number, type, CultureInfo.InvariantCulture), sql.TypeOf(type)!);
}
