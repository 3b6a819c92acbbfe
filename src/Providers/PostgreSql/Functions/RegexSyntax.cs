using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Rowan.PostgreSql.Functions;

/// <summary>
/// Respells a .NET regular expression for the server. The structure carries over as it is. Whatever matches one character
/// becomes the list of all that .NET matches with it, so neither the server's locale nor its own escapes have a say.
/// </summary>
internal static class RegexSyntax
{
    private const RegexOptions Followed = RegexOptions.IgnoreCase | RegexOptions.Multiline | RegexOptions.Singleline
        | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture | RegexOptions.NonBacktracking;
    private const int MostRepeats = 255;
    private const char FirstSurrogate = '\ud800', LastSurrogate = '\udfff';

    private static readonly Regex Token = new(
        """
        \G(?: (?<same> \(\?(?:[:=!]|<[=!]) | [)|] )
            | (?<group> \((?:\?<[A-Za-z_]\w*>|(?!\?)) )
            | (?<repeat> [*+?] | \{(?<count>[0-9]+)(?:,(?<count>[0-9]+)?)?\} ) \??
            | (?<anchor> [$^] | \\[AZzbB] )
            | (?<one> \[\^?\]?(?:\\.|[^\]\[\\])*\] | \\(?:[pP]\{[\w-]+\}|x[0-9A-Fa-f]{2}|u[0-9A-Fa-f]{4}|[dDsSwWtnrfvae]|\W) | [^\\\[(] ) )
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.Singleline);

    private static readonly string AllChars = string.Create(char.MaxValue + 1, 0, (chars, _) =>
    {
        for (var i = 0; i < chars.Length; i++) chars[i] = (char)i;
    });

    /// <summary>Null for a pattern that is wrong, or that has back-references, inline options, atomic groups or the like.</summary>
    public static string? Respell(string pattern, RegexOptions options)
    {
        if ((options & ~Followed) != 0 || !IsValid(pattern)) return null;
        var (result, end) = (new StringBuilder(), 0);
        for (var token = Token.Match(pattern); token.Success; token = token.NextMatch())
        {
            if (Piece(token, options) is not { } piece) return null;
            result.Append(piece);
            end = token.Index + token.Length;
        }

        return end == pattern.Length ? result.ToString() : null;
    }

    private static bool IsValid(string pattern)
    {
        try
        {
            return new Regex(pattern).ToString() == pattern;
        }
        catch (RegexParseException)
        {
            return false;
        }
    }

    private static string? Piece(Match token, RegexOptions options)
    {
        if (token.Groups["same"].Success) return token.Value;
        if (token.Groups["group"].Success) return "(?:";
        if (token.Groups["one"].Success) return Set(token.Value, options);
        if (token.Groups["repeat"] is { Success: true } repeat)
        {
            return token.Groups["count"].Captures.All(c => int.Parse(c.Value, CultureInfo.InvariantCulture) <= MostRepeats) ? repeat.Value : null;
        }

        var byLine = options.HasFlag(RegexOptions.Multiline);
        var word = token.Value is @"\b" or @"\B" ? Set(@"[\w\u200c\u200d]", RegexOptions.None) : null;

        // The server lets nothing repeat a bare anchor.
        return "(?:" + token.Value switch
        {
            "^" when byLine => @"(?<![^\n])",
            "$" when byLine => @"(?![^\n])",
            "^" or @"\A" => "^",
            "$" or @"\Z" => @"(?=\n?$)",
            @"\z" => "$",
            @"\b" => $"(?<={word})(?!{word})|(?<!{word})(?={word})",
            _ => $"(?<={word})(?={word})|(?<!{word})(?!{word})",
        } + ")";
    }

    /// <summary>Null for a set that tells one surrogate from another: the server sees whole characters only.</summary>
    private static string? Set(string one, RegexOptions options)
    {
        var ranges = new StringBuilder();
        var surrogates = 0;
        foreach (var run in new Regex($"(?:{one})+", (options & ~RegexOptions.NonBacktracking) | RegexOptions.CultureInvariant).EnumerateMatches(AllChars))
        {
            var (first, last) = (run.Index, run.Index + run.Length - 1);
            surrogates += Math.Max(0, Math.Min(last, LastSurrogate) - Math.Max(first, FirstSurrogate) + 1);
            ranges.Append(Escaped(first)).Append(last > first ? $"-{Escaped(last)}" : "");
        }

        if (surrogates == LastSurrogate - FirstSurrogate + 1) return $@"[{ranges}\U00010000-\U0010FFFF]";
        return surrogates > 0 || ranges.Length == 0 ? null : ranges.Length == 1 ? ranges.ToString() : $"[{ranges}]";
    }

    private static string Escaped(int code) =>
        char.IsAsciiLetterOrDigit((char)code) ? $"{(char)code}" : string.Create(CultureInfo.InvariantCulture, $@"\u{code:X4}");
}
