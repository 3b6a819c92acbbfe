using System.Text.Json;
using Npgsql;
using Rowan.Core.Sql;
using Rowan.Core.Values;

namespace Rowan.PostgreSql.Values;

internal sealed class BoolType() : PostgresType<bool>(Wire.Bool)
{
    public override bool IsNative => true;

    public override bool ReadsBinary => true;

    public override void WritePacked(Utf8JsonWriter writer, object value) => writer.WriteBooleanValue((bool)value);

    protected override bool Read(NpgsqlDataReader reader, int ordinal) => reader.GetBoolean(ordinal);

    protected override bool FromJson(JsonElement element) => element.GetBoolean();

    protected override bool FromBinary(ReadOnlySpan<byte> bytes) => bytes[0] != 0;
}

/// <summary>A <c>byte[]</c>. JSON holds it as hex digits, whatever <c>bytea_output</c> is.</summary>
internal sealed class BytesType() : PostgresType<byte[]>(Wire.Bytea)
{
    public override bool IsNative => true;

    public override bool ReadsBinary => true;

    public override SqlExpr Pack(SqlExpr value) => value.Wrap("encode({0}, 'hex')");

    public override SqlExpr Unpack(SqlExpr element) => element.Wrap("decode({0}, 'hex')");

    public override void WritePacked(Utf8JsonWriter writer, object value) => writer.WriteStringValue(Convert.ToHexString((byte[])value));

    protected override byte[] FromJson(JsonElement element) => Convert.FromHexString(element.GetString()!);

    protected override byte[] FromBinary(ReadOnlySpan<byte> bytes) => bytes.ToArray();
}

/// <summary>A <c>Guid</c>, in a uuid column or as text. A uuid sorts as <see cref="Guid.CompareTo(Guid)"/> does.</summary>
internal sealed class GuidType(Wire wire) : PostgresType<Guid>(wire)
{
    public override bool IsNative => Wire == Wire.Uuid;

    public override bool ReadsBinary => IsNative;

    public override StoreType Operand => IsNative ? this : PostgresTypes.Find(typeof(Guid), null)!;

    protected override string? Conversion => IsNative ? null : "{0}::uuid";

    public override object ToWire(object value) => IsNative ? value : ((Guid)value).ToString();

    protected override Guid Read(NpgsqlDataReader reader, int ordinal) =>
        reader.GetDataTypeOID(ordinal) == Oid.Uuid ? reader.GetGuid(ordinal) : Guid.Parse(StringType.ReadText(reader, ordinal));

    protected override Guid FromJson(JsonElement element) => Guid.Parse(element.GetString()!);

    protected override Guid FromBinary(ReadOnlySpan<byte> bytes) => new(bytes, bigEndian: true);
}

/// <summary>Packed rows. They are read as a <see cref="JsonElement"/>, and may be sent as a string of JSON.</summary>
internal sealed class PackedRowsType() : PostgresType<JsonElement>(Wire.Json)
{
    public override object ToWire(object value) => value as string ?? ((JsonElement)value).GetRawText();

    public override void WritePacked(Utf8JsonWriter writer, object value) => ((JsonElement)value).WriteTo(writer);

    /// <summary>json has no <c>=</c>.</summary>
    public override SqlExpr Comparable(SqlExpr value) => value.Cast("jsonb");

    protected override JsonElement Read(NpgsqlDataReader reader, int ordinal) => JsonLists.Parse(reader.GetFieldValue<byte[]>(ordinal));

    protected override JsonElement FromJson(JsonElement element) => element;
}
