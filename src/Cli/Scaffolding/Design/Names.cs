using System.Text.RegularExpressions;
using Humanizer;

namespace Rowan.Cli.Scaffolding.Design;

/// <summary>Makes C# names of the database's. They hold only letters, digits and a leading underscore, so they are safe as file names too.</summary>
internal static class Names
{
    /// <summary>So many letters of three bytes still fit a file name.</summary>
    private const int MaxLength = 75;

    /// <summary>An acronym, or a word with at most its first letter in upper case. A plural s stays with its acronym, as in URLs.</summary>
    private static readonly Regex Word = new(
        @"(?:\p{Lu}\p{Mn}*){2,}s(?!\p{Ll})|(?:\p{Lu}\p{Mn}*)+(?![\p{Ll}\p{Mn}])|\p{L}[\p{Ll}\p{Lm}\p{Lo}\p{Mn}\p{Mc}]*|\p{Nd}+");

    /// <summary>Words that Humanizer takes for Latin or irregular plurals, which gives Datum, Taxis, Drife and Sm.</summary>
    private static readonly Regex Misjudged = new(
        "^(?:(?<singular>.*a|.*ics|[^aeiouy]+s|bonus|canvas|census|corpus|gas|specimen)|(?<singular>bonus|canvas|fax|tax)es|(?<singular>base|calorie|curve|drive|niche|reserve)s)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);

    /// <summary><c>order_id</c>, <c>ORDER ID</c> and <c>OrderID</c> all give <c>OrderId</c>.</summary>
    public static string Pascal(string name, string whenNoLetters) => Join(Words(name), whenNoLetters);

    /// <summary>The member for an enum's label. A sign at its end is all that tells <c>A+</c> from <c>A-</c>.</summary>
    public static string Label(string label) =>
        Pascal(label switch { [.. var start, '+'] => $"{start} plus", [.. var start, '-'] => $"{start} minus", _ => label }, "Value");

    public static string Singular(string name) => WithLastWord(name, word =>
        Misjudged.Match(word) is { Success: true } known ? known.Groups["singular"].Value : word.Singularize(inputIsKnownToBePlural: false));

    public static string Plural(string name) => WithLastWord(name, word => word.Pluralize(inputIsKnownToBeSingular: false));

    /// <summary>What stands before the last words, or null if the name does not end in them: <c>Author</c> for <c>AuthorId</c> and <c>Id</c>.</summary>
    public static string? Before(string name, string ending) =>
        name.Length > ending.Length && name.EndsWith(ending, StringComparison.Ordinal) && name[..^ending.Length] is not "_" and var start ? start : null;

    /// <summary>English rules would only maim a single letter, a number or a word of another script.</summary>
    private static string WithLastWord(string name, Func<string, string> inflect)
    {
        var last = Regex.Match(name, "[A-Z][a-z]+$");
        return last.Success && inflect(last.Value) is { Length: > 1 } inflected ? name[..last.Index] + inflected : name;
    }

    private static IEnumerable<string> Words(string name) => Word.Matches(name).Select(match =>
        char.ToUpperInvariant(match.Value[0]) + match.Value[1..].ToLowerInvariant());

    private static string Join(IEnumerable<string> words, string whenNoLetters) => string.Concat(string.Concat(words).Take(MaxLength)) switch
    {
        "" => whenNoLetters,
        var name when char.IsDigit(name[0]) => $"_{name}",
        var name => name,
    };
}
