using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.CSharp;

namespace Rowan.Cli.Scaffolding.Writing;

/// <summary>The only ways in which text from the database enters C#, none of which lets it become code.</summary>
internal static class CSharp
{
    public static string Identifier(string name) => SyntaxFacts.GetKeywordKind(name) == SyntaxKind.None ? name : $"@{name}";

    public static string Literal(string text) => SymbolDisplay.FormatLiteral(text, quote: true);

    /// <summary>An XML doc comment, or no lines for no text. C# knows five kinds of line break, and each would end the comment.</summary>
    public static IEnumerable<string> Summary(string? text)
    {
        if (string.IsNullOrWhiteSpace(text)) return [];

        var lines = text.Trim().ReplaceLineEndings("\n").Split('\n')
            .Select(line => Regex.Replace(line, @"[\p{Cc}\u202A-\u202E\u2066-\u2069\uFFFE\uFFFF]", " ").Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;"))
            .ToList();
        return lines is [var only]
            ? [$"/// <summary>{only}</summary>"]
            : ["/// <summary>", .. lines.Select(line => $"/// {line}".TrimEnd()), "/// </summary>"];
    }

    /// <summary>The lines between braces, indented.</summary>
    public static IEnumerable<string> Block(IEnumerable<string> lines, string after = "") =>
        ["{", .. lines.Select(line => line.Length == 0 ? "" : $"    {line}"), $"}}{after}"];

    /// <summary>The groups of lines, with an empty line between them.</summary>
    public static IEnumerable<string> Spaced(IEnumerable<IEnumerable<string>> groups) =>
        groups.Select(group => group.ToList()).Where(group => group.Count > 0).SelectMany(group => group.Prepend("")).Skip(1);
}
