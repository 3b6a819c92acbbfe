using System.Text;

namespace Rowan.Core.Sql;

/// <summary>What a LIKE pattern means: <c>%</c> is any run of characters, and <c>_</c> is any one code point.</summary>
internal static class LikePattern
{
    public const int AnyRun = -1;
    public const int AnyOne = -2;

    /// <summary>The pattern as code points and wildcards. The escape is one character, or empty for none.</summary>
    public static List<int> Parse(string pattern, string escape)
    {
        var parts = new List<int>(pattern.Length);
        var escaped = false;
        foreach (var rune in pattern.EnumerateRunes())
        {
            var escapesNext = !escaped && escape.Length > 0 && rune.Value == escape[0];
            if (!escapesNext) parts.Add(escaped ? rune.Value : rune.Value switch { '%' => AnyRun, '_' => AnyOne, var other => other });
            escaped = escapesNext;
        }

        return escaped
            ? throw new FormatException($"The LIKE pattern ends with its escape character. Write {escape}{escape} to match that character.")
            : parts;
    }

    /// <summary>Goes back only to the latest <c>%</c>, so that no pattern takes more than quadratic time.</summary>
    public static bool Matches(string text, string pattern, string escape)
    {
        var parts = Parse(pattern, escape);
        int at = 0, part = 0, runPart = -1, runEnd = 0;
        while (at < text.Length)
        {
            Rune.DecodeFromUtf16(text.AsSpan(at), out var rune, out var width);
            if (part < parts.Count && parts[part] == AnyRun) (runPart, runEnd) = (++part, at);
            else if (part < parts.Count && (parts[part] == AnyOne || parts[part] == rune.Value)) (part, at) = (part + 1, at + width);
            else if (runPart < 0) return false;
            else (part, at) = (runPart, runEnd += char.IsSurrogatePair(text, runEnd) ? 2 : 1);
        }

        return parts.Skip(part).All(p => p == AnyRun);
    }
}
