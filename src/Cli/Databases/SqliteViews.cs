using System.Text.RegularExpressions;
using Microsoft.Data.Sqlite;
using Rowan.Core.Schema;
using Rowan.Core.Sql;
using SQLitePCL;

namespace Rowan.Cli.Databases;

/// <summary>SQLite gives a view's computed columns no type. This tells it from the outermost operator or function, where that is sure.</summary>
internal sealed class SqliteViews(SqliteConnection connection, IReadOnlyList<CatalogTable> tables)
{
    private const string Alias = @"( as)?( [\w$]+)?$";

    /// <summary>The first pattern that matches a column's outline wins.</summary>
    private static readonly (string Pattern, string Type)[] Outlines =
    [
        (@"^(\$|case(?!.*\b(then|else) (?!(\$|null) (when|else|end)\b)).* end)" + Alias, "text"),
        (@"^(\d+|case(?!.*\b(then|else) (?!(\d+|null) (when|else|end)\b)).* end)" + Alias, "integer"),
        (@"\b(case|and|or|not|is|in|like|between)\b|[<>=]", ""),
        (@"^(count|length|instr|unixepoch|row_number|rank|dense_rank|ntile) @( filter @)?( over (@|\w+))?" + Alias, "integer"),
        (@"^(avg|total|round|julianday) @( filter @)?( over (@|\w+))?" + Alias, "real"),
        (@"^(sum|abs) @( filter @)?( over (@|\w+))?" + Alias + "|[-+*/%]", "numeric"),
        (@"\|\||^(group_concat|concat|lower|upper|trim|replace|printf|format|strftime|date|datetime|time) @" + Alias, "text"),
    ];

    private readonly Dictionary<CatalogTable, CatalogTable> _typed = [];

    public CatalogTable WithTypes(CatalogTable table)
    {
        if (!table.IsView) return table;
        if (!_typed.TryAdd(table, table)) return _typed[table];

        var sql = Definition(table.Name);
        var (selects, sources) = (SelectLists(sql), SourceTypes(table));
        return _typed[table] = table with { Columns = [.. table.Columns.Select((column, i) => column with { Type = TypeOf(column, i) })] };

        // The catalog says BLOB also for a column whose source has no type.
        CatalogType TypeOf(CatalogColumn column, int index)
        {
            var outlines = selects.ConvertAll(list => list.Length == sources.Count ? list[index] : "");
            var isBlob = "blob".Equals(sources[index], StringComparison.OrdinalIgnoreCase)
                || outlines.Exists(o => o.StartsWith("cast @", StringComparison.Ordinal));
            if (column.Type.Name != "" && (column.Type.Name != "blob" || isBlob)) return column.Type;
            return new("", Agreed(outlines.Select(outline => IsPassedOn(outline) ? Inherited(table, sql, column.Name) : Computed(outline))));
        }
    }

    private static string Agreed(IEnumerable<string> types) => types.Distinct().ToList() is [var only] ? only : "";

    private static string Computed(string outline) => Outlines.FirstOrDefault(o => Regex.IsMatch(outline, o.Pattern)).Type ?? "";

    /// <summary>Whether it is a column of a source under its own name, or one of a star.</summary>
    private static bool IsPassedOn(string outline) => Regex.IsMatch(outline, @"^((\w+ ?\. ?)?[a-z_]\w*)?$");

    /// <summary>The type of the columns of that name in the tables and views that a definition mentions.</summary>
    private string Inherited(CatalogTable view, string sql, string column) => Agreed(tables
        .Where(source => source != view && Regex.IsMatch(sql, $@"(?<!\w){Regex.Escape(source.Name)}(?!\w)", RegexOptions.IgnoreCase))
        .SelectMany(source => WithTypes(source).Columns)
        .Where(candidate => candidate.Name.Equals(column, StringComparison.OrdinalIgnoreCase))
        .Select(candidate => candidate.Type.Name));

    private string Definition(string view)
    {
        using var command = connection.CreateCommand();
        command.CommandText = "SELECT sql FROM sqlite_schema WHERE type = 'view' AND name = $name";
        command.Parameters.AddWithValue("$name", view);
        return (string)command.ExecuteScalar()!;
    }

    private List<string?> SourceTypes(CatalogTable view)
    {
        raw.sqlite3_prepare_v2(connection.Handle, $"SELECT * FROM {SqlWriter.Quote(view.Name)}", out var statement);
        using (statement)
        {
            return [.. view.Columns.Select((_, i) => raw.sqlite3_column_decltype(statement, i).utf8_to_string())];
        }
    }

    /// <summary>
    /// For each select of a union, each column's outline: no comments, "$" for a string, "q" for a quoted name and "@" for what is in brackets.
    /// A select with a star has none.
    /// </summary>
    private static List<string[]> SelectLists(string sql)
    {
        const string Quoted = """(?<comment>--[^\n]*|/\*.*?\*/)|(?<string>'[^']*')+|("[^"]*")+|(`[^`]*`)+|\[[^\]]*\]""";
        var text = Regex.Replace(sql, Quoted, m => m.Groups["comment"].Success ? " " : m.Groups["string"].Success ? " $ " : " q ", RegexOptions.Singleline);
        text = Regex.Replace(text, @"\((?>[^()]+|(?<open>\()|(?<-open>\)))*\)", " @ ");
        text = Regex.Replace(text, @"\s+", " ").ToLowerInvariant();
        return
        [
            .. Regex.Matches(text, @"\bselect (?:distinct |all )?(?<list>.*?)(?:(?<!distinct) (?:from|union|intersect|except)\b|$)")
                .Select(select => select.Groups["list"].Value)
                .Select(list => Regex.IsMatch(list, @"(^|[.,]) ?\*") ? [] : list.Split(',', StringSplitOptions.TrimEntries)),
        ];
    }
}
