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
        if (use.Type == typeof(string))
        {
            var text = Formatting.Text(sql, operand, isInvariant: use.Operands.Count == 2);
            return use.Operands[0].Type == typeof(object) ? sql.OrElse(text, "") : text;
        }

        if (sql.Operand(operand) is not { } value) return null;
        var result = value.Type.ClrType == typeof(string) ? FromText(use, value) : To(sql, value, use.Type);
        return takesNull && result is not null ? Calculator.OrElse(result, new SqlLiteral(Activator.CreateInstance(use.Type), result.Type)) : result;
    }

    public static SqlExpr? Parse(MemberUse use) =>
        use.Type == use.Owner && HasOneValue(use) && use.Operands[0].Type == typeof(string) ? FromText(use, use[0]) : null;

    private static bool HasOneValue(MemberUse use) => use.Operands.Count == 1 || (use.Operands.Count == 2 && Cultures.IsInvariant(use, 1));

    private static SqlExpr? FromText(MemberUse use, SqlExpr? text) =>
        (Casts.IsNumber(use.Type) || use.Type == typeof(bool) || use.Type == typeof(Guid))
            && (use.Operands.Count == 2 || Cultures.CurrentAgrees(use.Sql, use.Type))
            ? use.Apply(Operation.Parse, text)
            : null;

    private static SqlExpr? To(Calculator sql, SqlExpr value, Type target)
    {
        var source = value.Type.ClrType;
        if (source == target) return value;
        if (source == typeof(bool))
        {
            return Casts.IsNumber(target) ? sql.WhereNotNull(value, Calculator.If(value, Number(sql, 1, target), Number(sql, 0, target))) : null;
        }

        if (target == typeof(bool)) return Casts.IsNumber(source) ? sql.Compare(value, Comparison.NotEqual, Number(sql, 0, source)) : null;

        var rounds = Casts.IsNumber(source) && IntegerRange.Of(source) is null && IntegerRange.Of(target) is not null;
        return Casts.Number(sql, rounds ? MathMembers.Round(sql, value) : value, target, isChecked: true);
    }

    private static SqlLiteral Number(Calculator sql, int number, Type type) =>
        new(Convert.ChangeType(number, type, CultureInfo.InvariantCulture), sql.TypeOf(type)!);
}
