using System.Globalization;
using System.Text.Json;
using Rowan.Core.Sql;
using Rowan.Core.Values;
using SQLitePCL;

namespace Rowan.Sqlite.Values;

/// <summary>An <c>object</c> in a column with no type: a <c>long</c>, <c>double</c>, <c>string</c> or <c>byte[]</c>, as each row has it.</summary>
internal sealed class AnyType : SqliteType<object>
{
    public static readonly AnyType Instance = new();

    public override string Name => "BLOB";

    /// <summary>JSON would blur the four, so a packed value is text that starts with a letter for its storage class.</summary>
    public static void Register(sqlite3 connection)
    {
        ValueFunctions.Define(connection, "rowan_tag", (sqlite3_context context, Cell cell) => SqliteTypes.String.Return(context, Tag(cell)));
        ValueFunctions.Define(connection, "rowan_untag", (sqlite3_context context, Cell cell) => Instance.Return(context, Untag(SqliteTypes.String.Read(cell))));
    }

    public override object Read(Cell cell) => cell.Class switch
    {
        StorageClass.Integer => cell.Integer,
        StorageClass.Real => cell.Real,
        StorageClass.Blob => cell.Bytes.ToArray(),
        _ => SqliteTypes.String.Read(cell),
    };

    public override Cell Store(object value, Span<byte> buffer) => SqliteTypes.Find(value.GetType(), null) is ISqliteType type
        ? type.Store(value, buffer)
        : throw new ValueConversionException($"Cannot send an object of type {value.GetType().Name}: SQLite has no form for it.");

    public override SqlExpr Pack(SqlExpr value) => value.Wrap("rowan_tag({0})");

    public override SqlExpr Unpack(SqlExpr element) => element.Wrap("rowan_untag({0})");

    public override void WritePacked(Utf8JsonWriter writer, object value) => writer.WriteStringValue(Tag(Store(value, stackalloc byte[Cell.BufferSize])));

    public override object ReadPacked(JsonElement element) => Untag(element.GetString()!);

    public override string? MisfitOf(object value) => SqliteTypes.Find(value.GetType(), null)?.Misfit(value);

    private static string Tag(Cell cell) => cell.Class switch
    {
        StorageClass.Integer => string.Create(CultureInfo.InvariantCulture, $"i{cell.Integer}"),
        StorageClass.Real => string.Create(CultureInfo.InvariantCulture, $"r{cell.Real}"),
        StorageClass.Blob => "b" + Convert.ToHexString(cell.Bytes),
        _ => "t" + SqliteTypes.String.Read(cell),
    };

    private static object Untag(string text) => text[0] switch
    {
        'i' => long.Parse(text.AsSpan(1), CultureInfo.InvariantCulture),
        'r' => double.Parse(text.AsSpan(1), CultureInfo.InvariantCulture),
        'b' => Convert.FromHexString(text.AsSpan(1)),
        _ => text[1..],
    };
}
