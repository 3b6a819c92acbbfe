using System.Collections;
using System.Data.Common;
using System.Globalization;
using System.Text.RegularExpressions;
using Rowan.Core.Execution;

namespace Rowan.Hosting;

/// <summary>What logs and spans may say of a statement.</summary>
internal sealed class Disclosure
{
    private const int MaxValueLength = 200;
    private const int MaxElements = 20;

    private static readonly Regex Secret = new(@"password|pragma\s+\w*key", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);

    /// <summary>Strings in plain, escaped and dollar quotes. Comments and quoted names are matched too, so that a quote in one starts nothing.</summary>
    private static readonly Regex Strings = new(
        """(?<other>--[^\n]*|/\*.*?\*/|"[^"]*")|\b[eE]'(?:[^'\\]|\\.|'')*'?|'(?:[^']|'')*'?|\$(?<tag>(?:[a-zA-Z_]\w*)?)\$.*?(?:\$\k<tag>\$|\z)""",
        RegexOptions.Singleline);

    public bool ShowsValues { get; set; }

    /// <summary>The SQLSTATE of a failure, on an engine that has them.</summary>
    public static string? StatusCode(Exception error) => (error as DbException ?? error.InnerException as DbException)?.SqlState;

    /// <summary>Raw SQL may spell out values, so its strings are masked: always, if it may set a password.</summary>
    public string Sql(StatementEvent statement) =>
        statement.Command.Has(CommandTraits.Raw) && (!ShowsValues || Secret.IsMatch(statement.Sql))
            ? Strings.Replace(statement.Sql, match => match.Groups["other"].Success ? match.Value : "'?'")
            : statement.Sql;

    public IEnumerable<string> Values(StatementEvent statement) =>
        ShowsValues ? statement.Command.Arguments.Select(argument => Show(argument.Value)) : [];

    /// <summary>The error, if its message may be shown.</summary>
    public Exception? Error(StatementEvent statement) => ShowsValues && !Secret.IsMatch(statement.Sql) ? statement.Error : null;

    private static string Show(object? value) => value switch
    {
        null => "NULL",
        string text => text.Length <= MaxValueLength ? text : $"{text[..MaxValueLength]}…",
        byte[] bytes => $"({bytes.Length} bytes)",
        ICollection list => $"[{string.Join(", ", list.Cast<object?>().Take(MaxElements).Select(Show))}{(list.Count > MaxElements ? ", …" : "")}]",
        DateTime or DateTimeOffset or DateOnly or TimeOnly => ((IFormattable)value).ToString("O", CultureInfo.InvariantCulture),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };
}
