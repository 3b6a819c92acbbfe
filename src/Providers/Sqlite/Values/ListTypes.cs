using System.Collections;
using System.Runtime.InteropServices;
using System.Text.Json;
using Rowan.Core.Sql;
using Rowan.Core.Values;

namespace Rowan.Sqlite.Values;

/// <summary>A list of scalars, as the text of a JSON array.</summary>
internal sealed class ListType<TItem, TValue>(StoreType<TValue> element) : SqliteType<TItem[]>
{
    public override string Name => "TEXT";

    public override SqlType Element { get; } = new(element);

    public override TItem[] Read(Cell cell) =>
        cell.Class == StorageClass.Text ? JsonLists.Read<TItem, TValue>(JsonLists.Parse(cell.Bytes), element) : throw cell.IsNot("a JSON array");

    public override Cell Store(TItem[] value, Span<byte> buffer) => Cell.Text(JsonLists.ToUtf8(value, element));

    public override SqlExpr Comparable(SqlExpr value) => value.IsGiven() ? value : value.Wrap("json({0})");

    public override SqlExpr Pack(SqlExpr value) => SqliteTypes.String.Pack(value);

    public override string? MisfitOf(TItem[] value) => JsonLists.Misfit(value, element);
}

/// <summary>A whole local list in one parameter, as the text of a JSON array.</summary>
internal sealed class ListParameterType(StoreType element) : SqliteType<IEnumerable>
{
    public override string Name => "TEXT";

    public override SqlType Element { get; } = new(element);

    public override IEnumerable Read(Cell cell) => throw cell.IsNot("readable: a list parameter is only ever sent");

    public override Cell Store(IEnumerable value, Span<byte> buffer) => Cell.Text(JsonLists.ToUtf8(value, element));
}

/// <summary>Packed rows. They are read as a <see cref="JsonElement"/>, and may be sent as a string of JSON.</summary>
internal sealed class PackedRowsType : SqliteType<JsonElement>, ISqliteType
{
    public override string Name => "TEXT";

    public override JsonElement Read(Cell cell) => cell.Class == StorageClass.Text ? JsonLists.Parse(cell.Bytes) : throw cell.IsNot("JSON");

    public override Cell Store(JsonElement value, Span<byte> buffer) => Cell.Text(JsonMarshal.GetRawUtf8Value(value));

    Cell ISqliteType.Store(object value, Span<byte> buffer) => value is string json ? SqliteTypes.String.Store(json, buffer) : Store((JsonElement)value, buffer);

    public override string? Literal(object? value) => value is null ? "NULL" : null;

    /// <summary>SQLite forgets that a text is JSON once it has passed through a subquery.</summary>
    public override SqlExpr Pack(SqlExpr value) =>
        value is SqlTemplate template && template.Format.StartsWith("json_array(", StringComparison.Ordinal) ? value : value.Wrap("json({0})");

    public override JsonElement ReadPacked(JsonElement element) => element;

    public override void WritePacked(Utf8JsonWriter writer, object value) => ((JsonElement)value).WriteTo(writer);
}
