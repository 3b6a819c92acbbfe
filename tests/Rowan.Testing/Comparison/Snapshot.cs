using System.Collections;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.Json;

namespace Rowan.Testing;

/// <summary>Writes any result as text, so that two results are the same exactly when their texts are.</summary>
public static class Snapshot
{
    private static readonly JsonSerializerOptions Readable = new() { Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>Entities of this assembly are written exactly, without their navigations. Other numbers may be computed, and lose their last digits.</summary>
    public static string Of(object? value, bool ordered = true) => Write(value, ordered, exact: false);

    private static string Write(object? value, bool ordered, bool exact) => value switch
    {
        null => "null",
        string or char => JsonSerializer.Serialize(value, Readable),
        byte[] bytes => $"0x{Convert.ToHexString(bytes)}",
        double number => Format(number + 0d, exact ? "R" : "G13"),
        float number => Format(number + 0f, exact ? "R" : "G6"),
        decimal number => Format(exact ? number : decimal.Round(number, Math.Clamp(25 - Digits(number), 0, 28)), "0.############################"),
        DateTimeOffset instant => Format(instant.UtcDateTime, "O"),
        DateTime or DateOnly or TimeOnly => Format((IFormattable)value, "O"),
        IFormattable other => Format(other, null),
        bool flag => flag ? "true" : "false",
        ITuple tuple => $"({string.Join(", ", Enumerable.Range(0, tuple.Length).Select(i => Write(tuple[i], ordered, exact)))})",
        IEnumerable items => KeyOf(items, ordered) + Items(items, ordered),
        _ => Members(value, ordered),
    };

    private static string Items(IEnumerable items, bool ordered)
    {
        var texts = items.Cast<object?>().Select(item => Write(item, ordered, exact: false));
        return $"[{string.Join(", ", ordered ? texts : texts.Order(StringComparer.Ordinal))}]";
    }

    private static string KeyOf(IEnumerable items, bool ordered) =>
        items.GetType().GetInterfaces().FirstOrDefault(i => i.IsGenericType && i.GetGenericTypeDefinition() == typeof(IGrouping<,>)) is { } grouping
            ? $"{Write(grouping.GetProperty("Key")!.GetValue(items), ordered, exact: false)}: "
            : "";

    private static string Members(object value, bool ordered)
    {
        var type = value.GetType();
        var isEntity = type.Assembly == typeof(Snapshot).Assembly && type.IsPublic;
        var members = type.GetProperties()
            .Where(p => p.GetIndexParameters().Length == 0 && !p.GetMethod!.IsStatic)
            .Where(p => !isEntity || p.PropertyType.IsValueType || p.PropertyType == typeof(string) || p.PropertyType == typeof(byte[]))
            .Select(p => (p.Name, Value: p.GetValue(value)))
            .Concat(type.GetFields().Where(f => !f.IsStatic).Select(f => (f.Name, Value: f.GetValue(value))));
        return $"{{{string.Join(", ", members.Select(m => $"{m.Name}={Write(m.Value, ordered, isEntity)}"))}}}";
    }

    private static int Digits(decimal number) => Format(decimal.Truncate(Math.Abs(number)), "0").Length;

    private static string Format(IFormattable value, string? format) => value.ToString(format, CultureInfo.InvariantCulture);
}
