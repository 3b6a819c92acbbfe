using System.Text.RegularExpressions;
using Npgsql;

namespace Rowan.Cli.Databases;

/// <summary>The two forms of address that psql takes and Npgsql does not: a URL, and <c>host=db user=ann</c>.</summary>
internal static class LibpqSettings
{
    private static readonly Dictionary<string, string> NpgsqlNames = new(StringComparer.OrdinalIgnoreCase)
    {
        ["hostaddr"] = "Host",
        ["user"] = "Username",
        ["dbname"] = "Database",
        ["connect_timeout"] = "Timeout",
        ["application_name"] = "Application Name",
        ["client_encoding"] = "Client Encoding",
        ["channel_binding"] = "Channel Binding",
        ["gssencmode"] = "GSS Encryption Mode",
        ["sslcert"] = "SSL Certificate",
        ["sslrootcert"] = "Root Certificate",
        ["target_session_attrs"] = "Target Session Attributes",
        ["search_path"] = "Search Path",
        ["currentSchema"] = "Search Path",
        ["schema"] = "Search Path",
    };

    /// <summary>Reads what follows <c>postgres://</c>. <see cref="Uri"/> cannot: it refuses several hosts, no host, and an unescaped password.</summary>
    public static NpgsqlConnectionStringBuilder FromUrl(string rest)
    {
        var url = Regex.Match(rest, @"^(?:(?<user>[^:/?]*)(?::(?<password>(?!\d+/[^@]*\?).*))?@)?(?<host>[^/?@]*)(?:/(?<dbname>[^?]*))?(?:\?(?<query>.*))?$");
        if (!url.Success) throw new FormatException();

        var settings = new NpgsqlConnectionStringBuilder();
        foreach (var part in url.Groups.Values.Where(g => g.Name is "user" or "password" or "host" or "dbname" && g.Length > 0))
        {
            Set(settings, part.Name, Uri.UnescapeDataString(part.Value));
        }

        // What stands in the place of a port and is no number is a password whose '@' was forgotten.
        if (settings.Host is { } hosts && !hosts.Split(',').All(h => Regex.IsMatch(h, @"^(\[.*\]|[^:]*)(:\d{1,5})?$")))
        {
            throw new FormatException();
        }

        foreach (var pair in url.Groups["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries).Select(p => p.Split('=', 2)))
        {
            Set(settings, pair[0], pair.Length == 2 ? Uri.UnescapeDataString(pair[1]) : throw new FormatException());
        }

        return settings;
    }

    /// <summary>Null if the text is not in this form.</summary>
    public static NpgsqlConnectionStringBuilder? FromWords(string text)
    {
        var words = Regex.Match(text, @"^(?:(?<key>[a-z_]+)\s*=\s*(?:'(?<value>(?:[^'\\]|\\.)*)'|(?<value>[^\s';]+))(?:\s+|$))+$");
        var keys = words.Groups["key"].Captures;
        if (!keys.Any(key => key.Value is "host" or "hostaddr" or "dbname")) return null;

        var settings = new NpgsqlConnectionStringBuilder();
        foreach (var (key, value) in keys.Zip(words.Groups["value"].Captures))
        {
            Set(settings, key.Value, Regex.Replace(value.Value, @"\\(.)", "$1"));
        }

        return settings;
    }

    private static void Set(NpgsqlConnectionStringBuilder settings, string key, string value) =>
        settings[NpgsqlNames.GetValueOrDefault(key, key)] = key == "sslmode" ? value.Replace("-", "") : value;
}
