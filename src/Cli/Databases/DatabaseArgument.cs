using System.Data.Common;
using System.Text.RegularExpressions;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace Rowan.Cli.Databases;

/// <summary>Tells which database the DATABASE argument means. Text that may hold a password is never repeated in a message.</summary>
internal static class DatabaseArgument
{
    private const string Forms = "Give a SQLite file, 'Data Source=FILE', 'Host=HOST;Username=USER;Database=NAME' or postgres://USER@HOST/NAME.";

    public static Database Parse(string typed)
    {
        var text = TypedText.Path(typed);
        if (text.Length == 0) throw new ToolException($"DATABASE is empty. {Forms}");

        if (Path.Exists(text)) return new SqliteDatabase(text);

        try
        {
            var url = Regex.Match(
                text, "^(?:jdbc:)?(?<scheme>[a-z][a-z0-9]+)(?:\\+[a-z0-9]+)?:(?<rest>.*)$", RegexOptions.IgnoreCase | RegexOptions.Singleline);
            return url.Success ? FromUrl(url.Groups["scheme"].Value.ToLowerInvariant(), url.Groups["rest"].Value)
                : text.Contains('=') ? FromSettings(text)
                : Regex.IsMatch(text, ":.*@") ? throw new ToolException($"DATABASE looks like a URL without its scheme. {Forms}")
                : new SqliteDatabase(text);
        }
        catch (Exception fault) when (fault is ArgumentException or FormatException or OverflowException or KeyNotFoundException)
        {
            throw new ToolException($"DATABASE has a setting that is unknown or badly written; a value with ';' or a space needs quotes. {Forms}");
        }
    }

    private static Database FromUrl(string scheme, string rest) => scheme switch
    {
        "postgres" or "postgresql" when rest.StartsWith("//", StringComparison.Ordinal) => new PostgresDatabase(LibpqSettings.FromUrl(rest[2..])),
        "sqlite" or "sqlite3" or "file" => new SqliteDatabase(FileOfUrl(rest)),
        _ => throw new ToolException($"DATABASE is not a URL of PostgreSQL or SQLite. {Forms}"),
    };

    /// <summary>Tools differ on whether <c>sqlite:///shop.db</c> starts at the root or in the current folder; the file that exists decides.</summary>
    private static string FileOfUrl(string rest)
    {
        var path = Uri.UnescapeDataString(rest.Split('?')[0]);
        path = path.StartsWith("//", StringComparison.Ordinal) ? path[2..] : path;
        return !File.Exists(path) && path.StartsWith('/') && File.Exists(path[1..]) ? path[1..] : path;
    }

    private static Database FromSettings(string text)
    {
        if (LibpqSettings.FromWords(text) is { } words) return new PostgresDatabase(words);

        var settings = new DbConnectionStringBuilder { ConnectionString = text };
        if (!settings.ContainsKey("Data Source") && !settings.ContainsKey("DataSource") && !settings.ContainsKey("Filename"))
        {
            return new PostgresDatabase(new NpgsqlConnectionStringBuilder(text));
        }

        // System.Data.SQLite's strings end in "Version=3".
        settings.Remove("Version");
        var source = new SqliteConnectionStringBuilder(settings.ConnectionString).DataSource;
        return new SqliteDatabase(source.StartsWith("file:", StringComparison.OrdinalIgnoreCase) ? FileOfUrl(source[5..]) : TypedText.Path(source));
    }
}
