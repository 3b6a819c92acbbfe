using System.Globalization;

namespace Rowan.Core.Sql;

/// <summary>The .NET format strings that every engine can follow to the letter.</summary>
internal static class FormatPattern
{
    private static readonly string[] DateFields = ["yyyy", "yy", "MM", "dd"];
    private static readonly string[] TimeFields = ["HH", "mm", "ss", "fff", "ffffff"];

    public static bool Suits(Type type, string pattern) =>
        IntegerRange.Of(type) is not null ? Digits(pattern) is not null
        : type == typeof(Guid) ? pattern is "D" or "N"
        : pattern.Length > 1 && Parts(pattern).All(part => IsSeparator(part)
            ? type == typeof(DateTime) || type == typeof(DateOnly) || type == typeof(TimeOnly)
            : type == typeof(DateTime) ? DateFields.Contains(part) || TimeFields.Contains(part)
            : type == typeof(DateOnly) ? DateFields.Contains(part)
            : type == typeof(TimeOnly) && TimeFields.Contains(part));

    /// <summary>The least number of digits that <c>D4</c> or <c>0000</c> asks for; null for another pattern.</summary>
    public static int? Digits(string pattern) =>
        pattern is ['D' or 'd', _] or ['D' or 'd', _, _]
            && int.TryParse(pattern.AsSpan(1), NumberStyles.None, CultureInfo.InvariantCulture, out var digits) ? Math.Max(digits, 1)
        : pattern.Length is > 0 and < 100 && pattern.All(c => c == '0') ? pattern.Length
        : null;

    /// <summary>A pattern for a time, cut into its runs of one character.</summary>
    public static IEnumerable<string> Parts(string pattern)
    {
        for (int start = 0, end = 1; start < pattern.Length; end++)
        {
            if (end < pattern.Length && pattern[end] == pattern[start]) continue;
            yield return pattern[start..end];
            start = end;
        }
    }

    public static bool IsSeparator(string part) => part[0] is '-' or '/' or ':' or '.' or ',' or ' ' or '_' or 'T';
}
