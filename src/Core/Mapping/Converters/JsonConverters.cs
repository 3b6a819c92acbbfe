using System.Text.Json;

namespace Rowan.Core.Mapping;

/// <summary>Stores a value as System.Text.Json writes it.</summary>
internal static class JsonConverters
{
    /// <summary>To and from the text of a whole document.</summary>
    public static Converter<T, string> Document<T>(JsonSerializerOptions options) =>
        new(text => JsonSerializer.Deserialize<T>(text, options)!, value => JsonSerializer.Serialize(value, options)) { Json = options };

    public static Converter Document(Type type, JsonSerializerOptions options) =>
        typeof(JsonConverters).CallGeneric<Converter>(nameof(DocumentOf), [type], options);

    /// <summary>To and from the content of a JSON string, for an enum that is written by name.</summary>
    public static Converter Label(Type type, JsonSerializerOptions options) =>
        typeof(JsonConverters).CallGeneric<Converter>(nameof(LabelOf), [type], options);

    private static Converter<T, string> DocumentOf<T>(JsonSerializerOptions options) => Document<T>(options);

    private static Converter<T, string> LabelOf<T>(JsonSerializerOptions options) => new(
        label => JsonSerializer.SerializeToElement(label).Deserialize<T>(options)!,
        value => JsonSerializer.SerializeToElement(value, options).ToString());
}
