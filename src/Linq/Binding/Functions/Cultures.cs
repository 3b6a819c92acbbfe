using System.Globalization;
using System.Linq.Expressions;

namespace Rowan.Linq.Binding.Functions;

/// <summary>SQL writes and parses values in the invariant culture, which is C#'s answer only where the culture in force does the same.</summary>
internal static class Cultures
{
    private static readonly DateTime SampleTime = new(2001, 2, 3, 16, 5, 6, 7);

    /// <summary>Whether the operand at this place is the invariant culture.</summary>
    public static bool IsInvariant(MemberUse use, int index) =>
        typeof(IFormatProvider).IsAssignableFrom(use.Operands[index].Type) && use.TryFix(index, out CultureInfo culture)
            && ReferenceEquals(culture, CultureInfo.InvariantCulture);

    /// <summary>
    /// Whether the current culture writes this type as the invariant one does. The plan then serves only calls where that is the
    /// same.
    /// </summary>
    public static bool CurrentAgrees(Calculator sql, Type type, string pattern = "")
    {
        IFormattable? sample = type == typeof(decimal) || type == typeof(double) || type == typeof(float) ? -1234.5m
            : type == typeof(DateTime) ? SampleTime
            : type == typeof(DateOnly) ? DateOnly.FromDateTime(SampleTime)
            : type == typeof(TimeOnly) ? TimeOnly.FromDateTime(SampleTime)
            : null;
        if (sample is null) return true;

        var invariant = sample.ToString(pattern, CultureInfo.InvariantCulture);
        Func<bool> agrees = () => sample.ToString(pattern, CultureInfo.CurrentCulture) == invariant;
        return sql.Values.TryFix(SqlValues.Compute(Expression.Invoke(Expression.Constant(agrees))), out var answer) && answer is true;
    }
}
