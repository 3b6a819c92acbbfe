using System.Globalization;
using Rowan.Core.Schema;
using Rowan.Core.Sql;
using Rowan.Core.Values;

namespace Rowan.PostgreSql.Values;

/// <summary>Values and type names as PostgreSQL reads them, whatever the session's settings.</summary>
internal static class PostgresText
{
    /// <summary>The input text of a value in its wire form. Npgsql sends the least and greatest dates as infinities, and so does this.</summary>
    public static string? Of(object? value) => value switch
    {
        DateTime time when time == DateTime.MinValue || time == DateTime.MaxValue => time == DateTime.MinValue ? "-infinity" : "infinity",
        DateOnly date when date == DateOnly.MinValue || date == DateOnly.MaxValue => date == DateOnly.MinValue ? "-infinity" : "infinity",
        DateTime time => time.ToString("yyyy-MM-dd HH:mm:ss.FFFFFFK", CultureInfo.InvariantCulture),
        DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
        TimeOnly time => time.ToString("HH:mm:ss.FFFFFF", CultureInfo.InvariantCulture),
        TimeSpan span => ((decimal)span.Ticks / TimeSpan.TicksPerSecond).ToString(CultureInfo.InvariantCulture) + " seconds",
        byte[] bytes => @"\x" + Convert.ToHexStringLower(bytes),
        null => null,
        _ => Convert.ToString(value, CultureInfo.InvariantCulture),
    };

    /// <summary>A constant of the named type. It is bare only where PostgreSQL gives it that type by itself.</summary>
    public static string Literal(object value, string type) => (value, Of(value)!) switch
    {
        (bool truth, _) => truth ? "TRUE" : "FALSE",
        (int, var digits) => digits,
        (decimal { Scale: > 0 }, var digits) when type == "numeric" => digits,
        (short or long or decimal, [not '-', ..] digits) => $"{digits}::{type}",
        (_, var text) => $"{Quote(text)}::{type}",
    };

    /// <summary>A backslash means the same in an E string whatever <c>standard_conforming_strings</c> is.</summary>
    public static string Quote(string text)
    {
        var quoted = $"'{text.Replace("'", "''", StringComparison.Ordinal)}'";
        return text.Contains('\\', StringComparison.Ordinal) ? "E" + quoted.Replace(@"\", @"\\", StringComparison.Ordinal) : quoted;
    }

    /// <summary>A column's base type with no size, because a cast to a sized type cuts in silence.</summary>
    public static string TypeName(CatalogType type) => type switch
    {
        { Element: { } element } => TypeName(element) + "[]",
        { Schema: not (null or "pg_catalog") } => $"{SqlWriter.Quote(type.Schema)}.{SqlWriter.Quote(type.Name)}",
        _ => type.Name is not ("bit" or "char") && type.Name.All(c => char.IsAsciiLetterLower(c) || char.IsAsciiDigit(c))
            ? type.Name
            : SqlWriter.Quote(type.Name),
    };

    /// <summary>The format of a template that casts its argument.</summary>
    public static string CastTo(string type) => "{0}::" + type.Replace("{", "{{", StringComparison.Ordinal).Replace("}", "}}", StringComparison.Ordinal);

    public static SqlExpr Cast(this SqlExpr value, string type) => value.Wrap(CastTo(type));
}
