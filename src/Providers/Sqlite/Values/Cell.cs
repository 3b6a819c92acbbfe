using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using Rowan.Core.Values;
using SQLitePCL;

namespace Rowan.Sqlite.Values;

/// <summary>SQLite's storage classes, with its numbers for them.</summary>
internal enum StorageClass { Integer = 1, Real, Text, Blob, Null }

/// <summary>
/// One value as SQLite holds it. Columns, function arguments and JSON elements all become cells, and cells become
/// parameters, results, literals and JSON, so each type needs only one way in and one way out.
/// </summary>
internal readonly ref struct Cell
{
    /// <summary>The scratch space that any value but a long text needs to become a cell.</summary>
    public const int BufferSize = 256;

    private Cell(StorageClass storage, long number, ReadOnlySpan<byte> bytes)
    {
        Class = storage;
        Integer = number;
        Bytes = bytes;
    }

    public static Cell Null => new(StorageClass.Null, 0, default);

    public StorageClass Class { get; }

    public long Integer { get; }

    public double Real => BitConverter.Int64BitsToDouble(Integer);

    /// <summary>A blob, or text as UTF-8. SQLite's own memory is valid only until the statement moves on.</summary>
    public ReadOnlySpan<byte> Bytes { get; }

    public static Cell Of(long value) => new(StorageClass.Integer, value, default);

    public static Cell Of(double value) => new(StorageClass.Real, BitConverter.DoubleToInt64Bits(value), default);

    public static Cell Text(ReadOnlySpan<byte> utf8) => new(StorageClass.Text, 0, utf8);

    public static Cell Blob(ReadOnlySpan<byte> bytes) => new(StorageClass.Blob, 0, bytes);

    public static Cell Text<T>(T value, Span<byte> buffer, string? format = null) where T : IUtf8SpanFormattable
    {
        value.TryFormat(buffer, out var length, format, CultureInfo.InvariantCulture);
        return Text(buffer[..length]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Cell Of(sqlite3_stmt statement, int ordinal) => (StorageClass)raw.sqlite3_column_type(statement, ordinal) switch
    {
        StorageClass.Integer => Of(raw.sqlite3_column_int64(statement, ordinal)),
        StorageClass.Real => Of(raw.sqlite3_column_double(statement, ordinal)),

        // A utf8z is a span with its terminator, and offers only to copy it into a string.
        StorageClass.Text => Text(Unsafe.BitCast<utf8z, ReadOnlySpan<byte>>(raw.sqlite3_column_text(statement, ordinal))[..^1]),
        StorageClass.Blob => Blob(raw.sqlite3_column_blob(statement, ordinal)),
        _ => Null,
    };

    public static Cell Of(sqlite3_value value) => (StorageClass)raw.sqlite3_value_type(value) switch
    {
        StorageClass.Integer => Of(raw.sqlite3_value_int64(value)),
        StorageClass.Real => Of(raw.sqlite3_value_double(value)),

        // Asking for the length first turns the text of a UTF-16 database into UTF-8.
        StorageClass.Text => Text(raw.sqlite3_value_bytes(value) == 0 ? default : raw.sqlite3_value_blob(value)),
        StorageClass.Blob => Blob(raw.sqlite3_value_blob(value)),
        _ => Null,
    };

    public static Cell Of(JsonElement element) => element.ValueKind switch
    {
        JsonValueKind.Number => element.TryGetInt64(out var integer) ? Of(integer) : Text(JsonMarshal.GetRawUtf8Value(element)),
        JsonValueKind.String => Text(JsonMarshal.GetRawUtf8Value(element) is var quoted && quoted.Contains((byte)'\\') ? Encoding.UTF8.GetBytes(element.GetString()!) : quoted[1..^1]),
        JsonValueKind.True => Of(1),
        JsonValueKind.False => Of(0),
        JsonValueKind.Null => Null,
        _ => Text(JsonMarshal.GetRawUtf8Value(element)),
    };

    /// <summary>Binds the cell, and returns SQLite's result code.</summary>
    public int Bind(sqlite3_stmt statement, int number) => Class switch
    {
        StorageClass.Integer => raw.sqlite3_bind_int64(statement, number, Integer),
        StorageClass.Real => raw.sqlite3_bind_double(statement, number, Real),

        // An empty span has no address, and SQLite takes that for NULL.
        StorageClass.Text => Bytes.IsEmpty ? raw.sqlite3_bind_text(statement, number, "") : raw.sqlite3_bind_text(statement, number, Bytes),
        StorageClass.Blob => Bytes.IsEmpty ? raw.sqlite3_bind_zeroblob(statement, number, 0) : raw.sqlite3_bind_blob(statement, number, Bytes),
        _ => raw.sqlite3_bind_null(statement, number),
    };

    /// <summary>Makes the cell the result of a function.</summary>
    public void Return(sqlite3_context context)
    {
        switch (Class)
        {
            case StorageClass.Integer: raw.sqlite3_result_int64(context, Integer); break;
            case StorageClass.Real: raw.sqlite3_result_double(context, Real); break;
            case StorageClass.Text when Bytes.IsEmpty: raw.sqlite3_result_text(context, ""); break;
            case StorageClass.Text: raw.sqlite3_result_text(context, Bytes); break;
            case StorageClass.Blob when Bytes.IsEmpty: raw.sqlite3_result_zeroblob(context, 0); break;
            case StorageClass.Blob: raw.sqlite3_result_blob(context, Bytes); break;
            default: raw.sqlite3_result_null(context); break;
        }
    }

    public void Write(Utf8JsonWriter writer)
    {
        switch (Class)
        {
            case StorageClass.Integer: writer.WriteNumberValue(Integer); break;
            case StorageClass.Real when double.IsFinite(Real): writer.WriteNumberValue(Real); break;
            case StorageClass.Real: writer.WriteStringValue(Real.ToString(CultureInfo.InvariantCulture)); break;
            case StorageClass.Text: writer.WriteStringValue(Bytes); break;
            case StorageClass.Blob: writer.WriteStringValue(Convert.ToHexString(Bytes)); break;
            default: writer.WriteNullValue(); break;
        }
    }

    /// <summary>The cell as SQL, or null where SQLite might not read back the same: a NUL in text, or a fraction with many digits.</summary>
    public string? ToLiteral() => Class switch
    {
        StorageClass.Integer => Integer.ToString(CultureInfo.InvariantCulture),
        StorageClass.Real => Math.Abs(Real) < 1e9 && Math.Round(Real, 6) == Real ? Real.ToString("0.0#####", CultureInfo.InvariantCulture) : null,
        StorageClass.Text => Bytes.Contains((byte)0) ? null : $"'{Unicode.Decode(Bytes).Replace("'", "''", StringComparison.Ordinal)}'",
        StorageClass.Blob => $"X'{Convert.ToHexString(Bytes)}'",
        _ => "NULL",
    };

    /// <summary>The error for a cell that is not what a type reads. It never shows the value, which may be private.</summary>
    public InvalidCastException IsNot(string expected) => new(Class == StorageClass.Null
        ? "The value is NULL."
        : $"The {Class.ToString().ToUpperInvariant()} value is not {expected}.");
}
