using System.Globalization;
using System.Text.RegularExpressions;
using Rowan.Cli.Databases;
using Rowan.Cli.Scaffolding.Design;
using Rowan.Core.Schema;

namespace Rowan.Cli.Scaffolding.Writing;

/// <summary>
/// Restates a column's default in C#. An insert writes every member, so without this a new object would store false, 0 or the year 1
/// where the schema says otherwise.
/// </summary>
internal sealed partial class InitialValues(ClassPlan plan, SourceWriter source)
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    /// <summary>Null if the column has no default, or C# has no counterpart for it.</summary>
    public string? Of(PropertyPlan property)
    {
        var column = property.Column;
        if (DefaultOf(column) is not { } sql) return null;
        if (Constant().Match(sql) is not { Success: true } match) return Computed(property.Type!, column, sql.ToLowerInvariant());

        var isQuoted = match.Groups["text"].Success;
        var text = isQuoted ? match.Groups["text"].Value.Replace("''", "'") : match.Groups["bare"].Value;
        return isQuoted || property.Type != new LibraryType(typeof(string)) ? Literal(property.Type!, text) : null;
    }

    /// <summary>A warning for each default that a new object would override unnoticed. A required reference starts as null, which is refused.</summary>
    public IEnumerable<string> Warnings() => plan.Properties
        .Where(p => p.Type is not null && DefaultOf(p.Column) is not null && Of(p) is null)
        .Where(p => p.Column.IsNullable || p.Type is EnumPlan or LibraryType { Type.IsValueType: true })
        .Select(p => $"A new {plan.Name} does not get the default of '{TableSet.NameOf(plan.Table)}.{p.Column.Name}', because the tool cannot say it in C#. "
            + $"Declare {p.Name} with a value in your own part of the class, or map it with IgnoreWrite().");

    /// <summary>An unset key asks for a generated one, and an unset foreign key leaves the choice to its navigation.</summary>
    private string? DefaultOf(CatalogColumn column) =>
        column.IsComputed || column.IsIdentity || column.Default is null || Null().IsMatch(column.Default)
        || plan.Table.PrimaryKey.Contains(column.Name) || plan.Table.ForeignKeys.Any(key => key.Columns.Contains(column.Name))
            ? null
            : column.Default;

    private string? Literal(MemberType member, string text) => member switch
    {
        EnumPlan choices => choices.Members.Where(choice => choice.Label == text).Select(choice => $"{Static(choices)}.{choice.Name}").FirstOrDefault(),
        ArrayType { Element: var element } => PlainArray().Match(text) is { Success: true } array
            && array.Groups["item"].Captures.Select(item => Literal(element, item.Value)).ToList() is var items && !items.Contains(null)
            ? $"[{string.Join(", ", items)}]"
            : null,
        LibraryType { Type: var type } => type == typeof(string) ? CSharp.Literal(text) : Scalar(type, text.ToLowerInvariant()),
        _ => null,
    };

    private static string? Scalar(Type type, string text) => Type.GetTypeCode(type) switch
    {
        TypeCode.Boolean => text switch { "true" or "t" or "1" => "true", "false" or "f" or "0" => "false", _ => null },
        TypeCode.Int16 when short.TryParse(text, Invariant, out var value) => value.ToString(Invariant),
        TypeCode.Int32 when int.TryParse(text, Invariant, out var value) => value.ToString(Invariant),
        TypeCode.Int64 when long.TryParse(text, Invariant, out var value) => value.ToString(Invariant),
        TypeCode.Decimal when decimal.TryParse(text, NumberStyles.Float, Invariant, out var value) => value.ToString(Invariant) + "m",
        TypeCode.Single when float.TryParse(text, NumberStyles.Float, Invariant, out var value) && float.IsFinite(value) => value.ToString(Invariant) + "f",
        TypeCode.Double when double.TryParse(text, NumberStyles.Float, Invariant, out var value) && double.IsFinite(value) => value.ToString(Invariant) + "d",
        _ => null,
    };

    private string? Computed(MemberType member, CatalogColumn column, string sql)
    {
        if (member is not LibraryType { Type: var type }) return null;
        if (type == typeof(Guid))
        {
            return NewGuid().Match(sql) is { Success: true } made
                ? $"{Static(member)}.{(made.Groups["ordered"].Success ? "CreateVersion7" : "NewGuid")}()"
                : null;
        }

        if (Now().Match(sql) is not { Success: true } now) return null;

        // PostgreSQL fills a column with no zone from the server's local clock, for which the program's stands in. Only SQLite declares a bare "timestamp".
        var isLocal = type == typeof(DateOnly)
            || (column.Type.Name == "timestamp" && !column.Type.Declared.Equals("timestamp", StringComparison.OrdinalIgnoreCase));
        var clock = (isLocal && !now.Groups["utc"].Success) || now.Groups["local"].Success ? "Now" : "UtcNow";
        if (type == typeof(DateOnly)) return $"{Static(member)}.FromDateTime({Static(new LibraryType(typeof(DateTime)))}.{clock})";
        if (type == typeof(DateTime)) return $"{Static(member)}.{clock}{(now.Groups["day"].Success ? ".Date" : "")}";
        return type == typeof(DateTimeOffset) && !now.Groups["day"].Success ? $"{Static(member)}.{clock}" : null;
    }

    /// <summary>A type before a dot, where a member of the same name would hide it.</summary>
    private string Static(MemberType type)
    {
        var name = source.Spell(type);
        var isHidden = plan.User.Declares(name) || plan.Properties.Exists(p => p.Name == name) || plan.Navigations.Exists(n => n.Name == name);
        return isHidden ? $"global::{(type is LibraryType library ? library.Type.Namespace : source.Namespace)}.{name}" : name;
    }

    /// <summary>A string, number or truth value, with the cast that PostgreSQL adds. A cast with a size may cut the value, and does not match.</summary>
    [GeneratedRegex("""\A(?:'(?<text>(?:[^']|'')*)'|(?<bare>[-+]?[0-9.]+|true|false)|\((?<bare>[-+]?[0-9]+)\))(?:::[\w ."]+(?:\[\])?)?\z""", RegexOptions.IgnoreCase)]
    private static partial Regex Constant();

    [GeneratedRegex(@"\Anull(?:::.+)?\z", RegexOptions.IgnoreCase)]
    private static partial Regex Null();

    /// <summary>An array of one dimension, with no null and no element in quotes.</summary>
    [GeneratedRegex("""\A\{(?:(?!NULL[,}])(?<item>(?>[^{}",\\\s]+)),?)*\}\z""")]
    private static partial Regex PlainArray();

    /// <summary>The functions that make up a uuid, built in or from an extension in any schema.</summary>
    [GeneratedRegex(@"\A(?:\w+\.)?(?:gen_random_uuid|uuid_generate_v(?:1|1mc|4)|uuidv4|(?<ordered>uuidv7))\(\)\z")]
    private static partial Regex NewGuid();

    /// <summary>The present time or day, as each engine's catalog spells it.</summary>
    [GeneratedRegex(
        """
        \A(?: (?:now|(?:clock|statement|transaction)_timestamp)\(\) | (?:current_timestamp|localtimestamp)(?:\(\d\))?
            | (?<utc> timezone\('utc'::text,\ now\(\)\) | \(now\(\)\ at\ time\ zone\ 'utc'::text\) )
            | (?<day> current_date | \('now'::text\)::date | \(now\(\)\)::date )
            | strftime\('%y-%m-%d[t\ ]%h:%m:%[sf]z?',\ ?'now'(?<local>,\ ?'localtime')?\)
            | (?:datetime|(?<day>date))\('now'(?<local>,\ ?'localtime')?\) )\z
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Now();
}
