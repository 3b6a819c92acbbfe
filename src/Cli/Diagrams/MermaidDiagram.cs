using System.Text;
using System.Text.RegularExpressions;
using Rowan.Cli.Databases;
using Rowan.Core.Schema;

namespace Rowan.Cli.Diagrams;

/// <summary>Writes tables as a Mermaid <c>erDiagram</c>.</summary>
internal static class MermaidDiagram
{
    private static readonly HashSet<string> Keywords = new(StringComparer.OrdinalIgnoreCase)
    {
        "accDescr", "accTitle", "class", "classDef", "direction", "end", "erDiagram", "many", "one", "only", "optionally", "style", "subgraph", "title", "to", "u", "zero",
    };

    public static string Of(TableSet tables)
    {
        var lines = new List<string> { "erDiagram" };
        foreach (var table in tables.All)
        {
            lines.Add($"    {Entity(table)} {{");
            lines.AddRange(table.Columns.Select(column => $"        {Attribute(table, column)}"));
            lines.Add("    }");
        }

        lines.AddRange(tables.All.SelectMany(tables.ForeignKeysOf, (table, link) => $"    {Relationship(table, link.Key, link.Principal)}"));
        return string.Join('\n', lines) + '\n';
    }

    private static string Entity(CatalogTable table)
    {
        var name = TableSet.NameOf(table);
        return Regex.IsMatch(name, @"\A[A-Za-z_][A-Za-z0-9_]*\z") && !Keywords.Contains(name) ? name : Quoted(name);
    }

    /// <summary>An attribute's name cannot be quoted, so one that had to change is repeated in the comment.</summary>
    private static string Attribute(CatalogTable table, CatalogColumn column)
    {
        var name = Word(column.Name);
        string?[] keys =
        [
            table.PrimaryKey.Contains(column.Name) ? "PK" : null,
            table.ForeignKeys.Any(key => key.Columns.Contains(column.Name)) ? "FK" : null,
            table.UniqueKeys.Any(key => key.SequenceEqual([column.Name])) ? "UK" : null,
        ];
        var comment = Join(": ", name == column.Name ? null : column.Name, column.Comment);
        return Join(" ", TypeName(column.Type), name, Join(", ", keys), comment.Length > 0 ? Quoted(comment) : null);
    }

    private static string TypeName(CatalogType type) =>
        type.Element is { } element ? $"{TypeName(element)}[]" : type.Name.Length == 0 ? "any" : Word(type.Name);

    /// <summary>The line is solid where the foreign key is part of the row's identity.</summary>
    private static string Relationship(CatalogTable table, CatalogForeignKey key, CatalogTable principal)
    {
        var parents = table.Columns.Any(c => c.IsNullable && key.Columns.Contains(c.Name)) ? "|o" : "||";
        var line = key.Columns.All(table.PrimaryKey.Contains) ? "--" : "..";
        var children = TableSet.IsUnique(table, key) ? "o|" : "o{";
        return $"{Entity(principal)} {parents}{line}{children} {Entity(table)} : {Quoted(string.Join(", ", key.Columns))}";
    }

    private static string Word(string text)
    {
        var word = string.Concat(text.Select(c => char.IsAsciiLetterOrDigit(c) || (c >= 'À' && char.IsLetter(c)) ? c : '_'));
        return Regex.IsMatch(word, "^([0-9]|$|[PFU]K(?![A-Za-z0-9_]))", RegexOptions.IgnoreCase) ? $"_{word}" : word;
    }

    /// <summary>Anything that Mermaid, Markdown or HTML could act on becomes an entity code.</summary>
    private static string Quoted(string text)
    {
        var quoted = new StringBuilder();
        foreach (var rune in text.PadRight(1).EnumerateRunes())
        {
            var shown = Rune.IsControl(rune) || Rune.IsWhiteSpace(rune) ? new Rune(' ') : rune;
            quoted.Append(
                Rune.IsLetterOrDigit(shown) || (shown.IsAscii && " _.,-'()?!/".Contains((char)shown.Value)) ? shown.ToString() : $"#{shown.Value};");
        }

        // Mermaid takes any line that holds "direction LR" for a command, quoted or not.
        return $"\"{Regex.Replace(quoted.ToString(), "(?<=direction) ", "#32;", RegexOptions.IgnoreCase)}\"";
    }

    private static string Join(string separator, params string?[] parts) => string.Join(separator, parts.Where(part => !string.IsNullOrEmpty(part)));
}
