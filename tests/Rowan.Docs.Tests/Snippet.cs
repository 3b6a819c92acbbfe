using System.Text.RegularExpressions;

namespace Rowan.Docs.Tests;

/// <summary>A C# block of the manual, with the comments above it and the SQL blocks under it.</summary>
internal sealed record Snippet(string Page, int Number, int Line, string Code, IReadOnlyList<string> Notes, IReadOnlyList<ShownSql> Sql)
{
    private const string Pattern = """
        (^<!--\s*(?<note>((?!-->).)*?)\s*-->\s*)*
        ^[ ]*```(csharp|cs|c\#)[ ]*\r?\n(?<code>.*?)^[ ]*```[ ]*\r?$
        (\s*^[ ]*```sql[ ]*\r?\n(?<sql>.*?)^[ ]*```[ ]*\r?$)*
        """;

    public string Setup => Note("setup") ?? "";

    public string? Throws => Note("throws");

    public bool IsCompileOnly => Notes.Contains("compile only");

    public IEnumerable<Engine> Engines =>
        IsCompileOnly || Notes.Contains("SQLite only") ? [Engine.Sqlite]
        : Notes.Contains("PostgreSQL only") || Code.Contains("UsePostgreSql") ? [Engine.PostgreSql]
        : Code.Contains("UseSqlite") ? [Engine.Sqlite]
        : Enum.GetValues<Engine>();

    public static IEnumerable<string> Pages() => Directory.EnumerateFiles(Checkout.Root, "README.md")
        .Concat(Directory.EnumerateFiles(Path.Combine(Checkout.Root, "docs"), "*.md").Order())
        .Select(path => Path.GetRelativePath(Checkout.Root, path).Replace('\\', '/'));

    public static List<Snippet> Read(string page) => Parse(page, File.ReadAllText(Path.Combine(Checkout.Root, page)));

    public static List<Snippet> Parse(string page, string text) =>
    [
        .. Regex.Matches(text, Pattern, RegexOptions.Multiline | RegexOptions.Singleline | RegexOptions.IgnorePatternWhitespace).Select((match, i) => new Snippet(
            page,
            Number: i + 1,
            Line: text.AsSpan(0, match.Groups["code"].Index).Count('\n') + 1,
            match.Groups["code"].Value,
            [.. match.Groups["note"].Captures.Select(note => note.Value)],
            [.. match.Groups["sql"].Captures.Select(sql => new ShownSql(sql.Index, sql.Value))])),
    ];

    private string? Note(string word) => Notes.FirstOrDefault(note => note.StartsWith(word, StringComparison.Ordinal))?[word.Length..].Trim();
}

/// <summary>The text of a SQL block, and where it starts in its page.</summary>
internal sealed record ShownSql(int Position, string Text)
{
    private const string PostgresHeading = "-- PostgreSQL";

    public Engine Engine => Text.StartsWith(PostgresHeading, StringComparison.Ordinal) ? Engine.PostgreSql : Engine.Sqlite;

    /// <summary>What this block should hold for these statements.</summary>
    public string For(IEnumerable<string> statements) => $"{Engine.Pick("", PostgresHeading + "\n")}{string.Join(";\n", statements)}\n";

    public bool Shows(IEnumerable<string> statements) => WithoutLayout(Text) == WithoutLayout(For(statements));

    private static string WithoutLayout(string sql) => Regex.Replace(sql, @"\s+", " ").Replace("( ", "(").Replace(" )", ")").Trim(' ', ';');
}
