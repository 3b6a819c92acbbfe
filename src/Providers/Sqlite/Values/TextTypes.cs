using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using Rowan.Core.Sql;
using Rowan.Core.Values;

namespace Rowan.Sqlite.Values;

/// <summary>A <c>string</c>. A column that is not declared as text may hold it as a number.</summary>
internal sealed class StringType(Affinity affinity) : SqliteType<string>
{
    public override string Name => "TEXT";

    public override string Read(Cell cell) => cell.Class switch
    {
        StorageClass.Text => Unicode.Decode(cell.Bytes),
        StorageClass.Integer => cell.Integer.ToString(CultureInfo.InvariantCulture),
        StorageClass.Real => cell.Real.ToString(double.IsInteger(cell.Real) && Math.Abs(cell.Real) < 1e15 ? "F1" : null, CultureInfo.InvariantCulture),
        _ => throw cell.IsNot("text"),
    };

    public override Cell Store(string value, Span<byte> buffer)
    {
        if (value.Length > buffer.Length / 3 && Encoding.UTF8.GetByteCount(value) is var size && size > buffer.Length) buffer = GC.AllocateUninitializedArray<byte>(size);
        return Utf8.FromUtf16(value, buffer, out _, out var length, replaceInvalidSequences: false) == OperationStatus.Done
            ? Cell.Text(buffer[..length])
            : throw new ValueConversionException($"Cannot send a string: {Unicode.Misfit(value)}.");
    }

    public override SqlExpr Comparable(SqlExpr value) => affinity == Affinity.Computed || value.IsGiven()
        ? value
        : value.Wrap("CAST({0} AS TEXT)").SentAs(SqliteTypes.String);

    public override SqlExpr? Narrow(SqlComparison loose) => affinity == Affinity.Computed || loose.Operator != Comparison.Equal ? null
        : affinity.MakesNumbers() ? loose
        : loose.Or(SqlTemplate.Strict("{0} < ''", [loose.Left], loose.Type, Precedence.Comparison));

    protected override SqlExpr InList(SqlExpr value, SqlParameter list)
    {
        var exact = ListRows.Contains(Comparable(value), list, element => element);
        return affinity.MakesNumbers() && value is SqlColumn { IsStored: true } ? exact.And(ListRows.Contains(value, list, element => element)) : exact;
    }

    /// <summary>Text that came from a JSON function would nest as JSON. Joining it to nothing makes it plain text.</summary>
    public override SqlExpr Pack(SqlExpr value) => value.Wrap("{0} || ''", Precedence.Other);

    public override string? MisfitOf(string value) => Unicode.Misfit(value)
        ?? (affinity.MakesNumbers() && ChangesAsNumber(value) ? "the column would turn this text into a number; declare it as TEXT" : null);

    private bool ChangesAsNumber(string text)
    {
        if (!text.AsSpan().ContainsAnyInRange('0', '9') || !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)) return false;
        if (affinity == Affinity.Numeric && long.TryParse(text, CultureInfo.InvariantCulture, out var whole)) return Read(Cell.Of(whole)) != text;
        return (affinity == Affinity.Numeric && double.IsInteger(number)) || Read(Cell.Of(number)) != text;
    }
}

/// <summary>A <c>char</c>, as text of one character.</summary>
internal sealed class CharType : SqliteType<char>
{
    public override string Name => "TEXT";

    public override char Read(Cell cell) => Unicode.Single(SqliteTypes.String.Read(cell));

    public override Cell Store(char value, Span<byte> buffer) => SqliteTypes.String.Store(value.ToString(), buffer);

    public override string? MisfitOf(char value) => Unicode.Misfit([value]);
}

/// <summary>A <c>byte[]</c>. JSON holds it as hex digits.</summary>
internal sealed class BlobType : SqliteType<byte[]>
{
    public static readonly BlobType Instance = new();

    public override string Name => "BLOB";

    public override byte[] Read(Cell cell) => cell.Class is StorageClass.Blob or StorageClass.Text ? cell.Bytes.ToArray() : throw cell.IsNot("a blob");

    public override Cell Store(byte[] value, Span<byte> buffer) => Cell.Blob(value);

    public override SqlExpr Pack(SqlExpr value) => value.Wrap(value.IsNullable ? "iif({0} IS NULL, NULL, hex({0}))" : "hex({0})");

    public override SqlExpr Unpack(SqlExpr element) => element.Wrap("unhex({0})");

    public override byte[] ReadPacked(JsonElement element) => Convert.FromHexString(SqliteTypes.String.ReadPacked(element));
}
