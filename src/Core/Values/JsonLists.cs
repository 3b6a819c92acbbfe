using System.Buffers;
using System.Collections;
using System.Text.Encodings.Web;
using System.Text.Json;
using Rowan.Core.Sql;

namespace Rowan.Core.Values;

/// <summary>Lists of scalars as JSON arrays of packed values.</summary>
internal static class JsonLists
{
    /// <summary>Each nested collection is two levels of JSON, so the default of 64 is too few.</summary>
    private static readonly JsonDocumentOptions Deep = new() { MaxDepth = 1000 };

    /// <summary>The element type of a <c>T[]</c> that is stored as a list, without <see cref="Nullable{T}"/>.</summary>
    public static Type? ElementOf(Type type) => type.IsSZArray && type != typeof(byte[]) && type.GetElementType() is { } item
        ? Nullable.GetUnderlyingType(item) ?? item
        : null;

    public static JsonElement Parse(ReadOnlySpan<byte> json)
    {
        try
        {
            return JsonElement.Parse(json, Deep);
        }
        catch (JsonException error)
        {
            throw new FormatException("The value is not JSON.", error);
        }
    }

    public static ReadOnlySpan<byte> ToUtf8(IEnumerable items, StoreType element)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(buffer, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping })) Write(writer, items, element);
        return buffer.WrittenSpan;
    }

    public static void Write(Utf8JsonWriter writer, IEnumerable items, StoreType element)
    {
        writer.WriteStartArray();
        foreach (var item in items)
        {
            if (item is null) writer.WriteNullValue();
            else element.WritePacked(writer, item);
        }

        writer.WriteEndArray();
    }

    /// <summary>Reads an array whose items are <typeparamref name="TValue"/> or its nullable form.</summary>
    public static TItem[] Read<TItem, TValue>(JsonElement array, StoreType<TValue> element)
    {
        if (array.ValueKind != JsonValueKind.Array) throw new FormatException("The value is not a JSON array.");
        var items = new TItem[array.GetArrayLength()];
        var at = 0;
        foreach (var item in array.EnumerateArray())
        {
            if (item.ValueKind != JsonValueKind.Null) items[at] = (TItem)(object)element.ReadPacked(item)!;
            else if (default(TItem) is not null) throw new InvalidCastException($"The list holds a null, and {typeof(TItem).Name} cannot.");
            at++;
        }

        return items;
    }

    public static string? Misfit(IEnumerable items, StoreType element)
    {
        foreach (var item in items)
        {
            if (item is not null && element.Misfit(item) is { } reason) return reason;
        }

        return null;
    }
}
