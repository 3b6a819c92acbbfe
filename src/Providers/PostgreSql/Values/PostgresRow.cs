using Npgsql;
using Rowan.Core.Execution;

namespace Rowan.PostgreSql.Values;

/// <summary>The row that a reader has moved to.</summary>
internal sealed class PostgresRow(NpgsqlDataReader reader) : Row
{
    public NpgsqlDataReader Reader => reader;

    public override int Count => reader.FieldCount;

    public override string Name(int ordinal) => reader.GetName(ordinal);

    public override bool IsText(int ordinal) => reader.GetFieldType(ordinal) == typeof(string);

    public override bool IsNull(int ordinal) => reader.IsDBNull(ordinal);

    /// <summary>A value in its binary form, for what Npgsql has no converter for.</summary>
    public static byte[] Bytes(NpgsqlDataReader reader, int ordinal)
    {
        using var stream = reader.GetStream(ordinal);
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}

/// <summary>The fixed numbers of built-in types. A computed value's type may differ from its column's, so readers ask for it.</summary>
internal static class Oid
{
    public const uint Char = 18, Int8 = 20, Int2 = 21, Int4 = 23, Text = 25, Float4 = 700, Float8 = 701, Bpchar = 1042, Numeric = 1700, Uuid = 2950;

    /// <summary>Types from here on were made by the user or by an extension.</summary>
    public const uint FirstCustom = 16384;
}
