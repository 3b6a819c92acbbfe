using System.Text.Json;
using System.Text.Json.Serialization;

namespace Rowan.Core.Lazy;

/// <summary>Writes a lazy member as what it holds, and as null if it is not loaded or leads back to an entity that is being written.</summary>
internal sealed class LazyJsonConverter : JsonConverterFactory
{
    // The serializer's own cycle detection does not reach through a converter. A converter never yields its thread.
    [ThreadStatic]
    private static List<LazyMember>? _open;

    public override bool CanConvert(Type typeToConvert) => typeToConvert.IsSubclassOf(typeof(LazyMember));

    public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options)
    {
        var entity = typeToConvert.GenericTypeArguments[0];
        var content = typeToConvert.GetGenericTypeDefinition() == typeof(Ref<>) ? entity : typeof(List<>).MakeGenericType(entity);
        return (JsonConverter)Activator.CreateInstance(typeof(Of<,>).MakeGenericType(typeToConvert, content))!;
    }

    private sealed class Of<TMember, TContent> : JsonConverter<TMember> where TMember : LazyMember, new()
    {
        public override TMember Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            var member = new TMember();
            member.Fill(JsonSerializer.Deserialize<TContent>(ref reader, options));
            return member;
        }

        public override void Write(Utf8JsonWriter writer, TMember value, JsonSerializerOptions options)
        {
            var open = _open ??= [];
            if (value.Content is not TContent content || open.Exists(outer => outer == value || outer.Owner == value.Content))
            {
                writer.WriteNullValue();
                return;
            }

            open.Add(value);
            try
            {
                JsonSerializer.Serialize(writer, content, options);
            }
            finally
            {
                open.RemoveAt(open.Count - 1);
            }
        }
    }
}
