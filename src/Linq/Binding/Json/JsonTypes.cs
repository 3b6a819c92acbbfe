using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Rowan.Core.Mapping;
using Rowan.Core.Sql;

namespace Rowan.Linq.Binding.Json;

/// <summary>Finds how System.Text.Json spells a type inside a document. Where the user's own converter decides that, SQL cannot know.</summary>
internal static class JsonTypes
{
    /// <summary>The serializer's description of a value that is a JSON document, or null if it is none.</summary>
    public static JsonTypeInfo? Contract(SqlType type) =>
        type.Converter is { Json: { } options } converter && options.ReferenceHandler != ReferenceHandler.Preserve
            ? options.GetTypeInfo(converter.ModelType)
            : null;

    public static SqlType? Of(JsonPropertyInfo property, JsonTypeInfo owner, Dialect dialect)
    {
        var options = property.Options;
        if (property.CustomConverter is { } converter)
        {
            options = new(options);
            options.Converters.Insert(0, converter);
            options.MakeReadOnly();
        }

        return Of(property.PropertyType, options, property.NumberHandling ?? owner.NumberHandling, dialect);
    }

    /// <summary>The type of a list's elements or of a dictionary's values.</summary>
    public static SqlType? OfItems(JsonTypeInfo collection, Dialect dialect) =>
        Of(collection.ElementType!, collection.Options, collection.NumberHandling, dialect);

    private static SqlType? Of(Type type, JsonSerializerOptions options, JsonNumberHandling? numbers, Dialect dialect)
    {
        if (!IsBuiltIn(options.GetTypeInfo(type))) return null;
        type = type.NonNullable();
        var contract = options.GetTypeInfo(type);
        var text = dialect.TypeOf<string>();
        if (contract.Kind != JsonTypeInfoKind.None) return text with { Converter = JsonConverters.Document(type, options) };
        if (type.IsEnum && IsWrittenByName(contract)) return text with { Converter = JsonConverters.Label(type, options) };
        if (type.IsEnum) return new(dialect.FindStoreType(Enum.GetUnderlyingType(type))!, EnumConverters.ToNumber(type));

        var isQuoted = (numbers ?? options.NumberHandling).HasFlag(JsonNumberHandling.WriteAsString)
            && Type.GetTypeCode(type) is >= TypeCode.SByte and <= TypeCode.Decimal;
        return IsBuiltIn(contract) && !isQuoted && dialect.FindStoreType(type) is { } store ? new(store) : null;
    }

    private static bool IsBuiltIn(JsonTypeInfo contract) => contract.Converter.GetType().Assembly == typeof(JsonSerializer).Assembly;

    private static bool IsWrittenByName(JsonTypeInfo contract) =>
        Enum.GetValues(contract.Type) is { Length: > 0 } members
            && JsonSerializer.SerializeToElement(members.GetValue(0), contract).ValueKind == JsonValueKind.String;
}
