using System.Text.RegularExpressions;
using Microsoft.Data.Sqlite;
using Rowan.Core.Schema;
using SQLitePCL;

namespace Rowan.Cli.Databases;

/// <summary>SQLite gives a view's computed columns no type. This tells it from the outermost operator or function, where that is sure.</summary>
internal static class SqliteViews
{
    private const string Alias = @"( as)?( \w+)?$";

    /// <summary>The first pattern that matches a column's outline wins.</summary>
    private static readonly (string Pattern, string Type)[] Outlines =
    [
        (@"\b(case|and|or|not|is|in|like|between)\b|[<>=]", ""),
        (@"^(count|length|instr|unixepoch|row_number|rank|dense_rank|ntile) @( filter @)?( over (@|\w+))?" + Alias, "integer"),
        (@"^(avg|total|round|julianday) @( filter @)?( over (@|\w+))?" + Alias, "real"),
        (@"^(sum|abs) @( filter @)?( over (@|\w+))?" + Alias + "|[-+*/%]", "numeric"),
        (@"\|\||^(group_concat|concat|lower|upper|trim|replace|printf|format|strftime|date|datetime|time) @" + Alias, "text"),
    ];

    public static CatalogTable WithTypes(SqliteConnection connection, CatalogTable view)
    {
        var outlines = SelectList(Definition(connection, view.Name));
        var sources = SourceTypes(connection, view);
        return view with { Columns = [.. view.Columns.Select((column, i) => column with { Type = TypeOf(column.Type, sources[i], outlines.Length == sources.Count ? outlines[i] : "") })] };
    }

    /// <summary>The catalog says BLOB also for a column whose source has no type.</summary>
    private static CatalogType TypeOf(CatalogType listed, string? sourceType, string outline) =>
        listed.Name == "" || (listed.Name == "blob" && sourceType?.Equals("blob", StringComparison.OrdinalIgnoreCase) != true && !outline.StartsWith("cast @", StringComparison.Ordinal))
            ? new("", Outlines.FirstOrDefault(o => Regex.IsMatch(outline, o.Pattern)).Type ?? "")
            : listed;

    private static string Definition(SqliteConnection connection, string view)
    {
        using var command = connection.CreateCommand();
        command.CommandText = "SELECT sql FROM sqlite_schema WHERE type = 'view' AND name = $name";
        command.Parameters.AddWithValue("$name", view);
        return (string)command.ExecuteScalar()!;
    }

    private static List<string?> SourceTypes(SqliteConnection connection, CatalogTable view)
    {
        raw.sqlite3_prepare_v2(connection.Handle, $"SELECT * FROM \"{view.Name.Replace("\"", "\"\"")}\"", out var statement);
        using (statement)
        {
            return [.. view.Columns.Select((_, i) => raw.sqlite3_column_decltype(statement, i).utf8_to_string())];
        }
    }

    /// <summary>Each column's outline: no comments, "q" for what is quoted and "@" for what is in brackets. None if they cannot be told apart.</summary>
    private static string[] SelectList(string sql)
    {
        var text = Regex.Replace(sql, """(?<comment>--[^\n]*|/\*.*?\*/)|('[^']*')+|("[^"]*")+|(`[^`]*`)+|\[[^\]]*\]""", m => m.Groups["comment"].Success ? " " : " q ", RegexOptions.Singleline);
        text = Regex.Replace(text, @"\((?>[^()]+|(?<open>\()|(?<-open>\)))*\)", " @ ");
        text = Regex.Replace(text, @"\s+", " ").ToLowerInvariant();
        var selects = Regex.Matches(text, @"\bselect (?:distinct |all )?(?<list>.*?)(?:(?<!distinct) from\b|$|(?=\bselect\b))");
        return selects is [var only] && !Regex.IsMatch(only.Groups["list"].Value, @"(^|[.,]) ?\*") ? only.Groups["list"].Value.Split(',', StringSplitOptions.TrimEntries) : [];
    }
}
