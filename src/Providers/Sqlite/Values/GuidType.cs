using System.Buffers.Text;
using System.Globalization;
using System.Text;
using System.Text.Json;
using Rowan.Core.Sql;
using Rowan.Core.Values;
using SQLitePCL;

namespace Rowan.Sqlite.Values;

/// <summary>A <c>Guid</c>. It has few spellings, so equality looks each of them up in the index.</summary>
/// <param name="written">Which of the <see cref="Spellings"/> it stores.</param>
/// <param name="affinity">That of its column.</param>
internal sealed class GuidType(char written = 'D', Affinity affinity = Affinity.Computed) : SqliteType<Guid>
{
    private const string Respell = "rowan_guid_as";

    /// <summary>.NET's format letters, in the case of the digits, and x for the 16 bytes of <see cref="Guid.ToByteArray()"/>.</summary>
    private const string Spellings = "DdxNnBb";

    private static Form<Guid>[] Parameters => field ??= [.. Spellings.Select(spelling => new Form<Guid>(Respell, SqliteTypes.Guid, (value, buffer) => Spell(value, spelling, buffer)))];

    public override string Name => written == 'x' ? "BLOB" : "TEXT";

    public static void Register(sqlite3 connection) => ValueFunctions.Define(connection, Respell, (sqlite3_context context, sqlite3_value[] arguments) =>
    {
        var cell = Cell.Of(arguments[0]);
        if (cell.Class == StorageClass.Null) return;
        if (!TryRead(cell, out var value)) throw new ValueConversionException($"Cannot match a key. {Unreadable(cell).Message} Mend the stored value.");
        Spell(value, (char)Cell.Of(arguments[1]).Bytes[0], stackalloc byte[Cell.BufferSize]).Return(context);
    });

    public override Guid Read(Cell cell) => TryRead(cell, out var value) ? value : throw Unreadable(cell);

    public override Cell Store(Guid value, Span<byte> buffer) => Spell(value, written, buffer);

    /// <summary>With no dashes, about one in a million looks like a number.</summary>
    public override string? MisfitOf(Guid value) =>
        written is 'n' or 'N' && affinity.MakesNumbers() && double.TryParse(value.ToString("N"), NumberStyles.Float, CultureInfo.InvariantCulture, out _)
            ? "the column would turn these digits into a number; declare it as TEXT"
            : null;

    public override SqlExpr Comparable(SqlExpr value) => IsBare(value) ? value : Forms.Guid.Of(value);

    public override SqlExpr Assigned(SqlExpr value) =>
        written != 'D' ? Respelled(value, written) : value.Type.Store == this && !IsCanonical ? value : Forms.Guid.Of(value);

    public override SqlExpr Pack(SqlExpr value) => Comparable(value);

    public override void WritePacked(Utf8JsonWriter writer, object value) => Spell((Guid)value, 'D', stackalloc byte[Cell.BufferSize]).Write(writer);

    /// <summary>The spellings of a given value are exact by themselves.</summary>
    public override SqlExpr Compare(SqlComparison comparison) =>
        comparison.Operator == Comparison.Equal && !IsCanonical && comparison.Right.IsGiven() && ForIndex(comparison) is { } lookup
            ? lookup
            : base.Compare(comparison);

    public override SqlExpr? Narrow(SqlComparison loose)
    {
        if (loose.Operator != Comparison.Equal || IsCanonical) return null;
        var spellings = loose.Right.IsGiven()
            ? Parameters.Select(form => form.Of(loose.Right))
            : Spellings.Select(spelling => Respelled(loose.Right, spelling));
        var holes = string.Join(", ", Enumerable.Range(1, Spellings.Length).Select(i => $"{{{i}}}"));
        return SqlTemplate.Strict($"{{0}} IN ({holes})", [loose.Left, .. spellings], loose.Type, Precedence.Comparison);
    }

    protected override SqlExpr InList(SqlExpr value, SqlParameter list)
    {
        if (value is not SqlColumn { IsStored: true }) return ListRows.Contains(Comparable(value), list, element => element);
        var guids = ListRows.Of(list, value.Type, new("guid"), isNullable: false);
        return InAnySpelling(value, guids.Source, guids.Value);
    }

    public override SqlExpr? Lookup(SqlIn test)
    {
        if (IsCanonical) return null;
        if (test is not { Operand: SqlColumn { IsStored: true }, Query: SqlSelect { Columns: [{ Value: var key }] } select }) return null;
        var guids = new SqlDerivedTable(select with { Columns = [new(key, "value")] }, new("guid"));
        return InAnySpelling(test.Operand, guids, new SqlColumn(guids.Alias, "value", key.Type, key.IsNullable)) with { IsNullable = test.IsNullable };
    }

    private static SqlExpr Respelled(SqlExpr value, char spelling) => value.Wrap($"{Respell}({{0}}, '{spelling}')");

    private static SqlExpr InAnySpelling(SqlExpr column, SqlSource guids, SqlExpr guid)
    {
        var text = new SqlType(SqliteTypes.String);
        var letters = ListRows.Of(new SqlLiteral($"[\"{string.Join("\",\"", Spellings.ToCharArray())}\"]", text), text, new("spelling"), isNullable: false);
        var spelled = SqlTemplate.Call(Respell, [guid, letters.Value], text, guid.IsNullable);
        return ListRows.In(column, new SqlSelect([new(spelled)], guids) { Joins = [new(JoinKind.Inner, letters.Source, null)] });
    }

    /// <summary>Mixed case is refused, because equality could not find it.</summary>
    private static bool TryRead(Cell cell, out Guid value)
    {
        var bytes = cell.Bytes;
        value = cell.Class == StorageClass.Blob && bytes.Length == 16 ? new(bytes) : default;
        if (cell.Class != StorageClass.Text) return bytes.Length == 16;
        return Utf8Parser.TryParse(bytes, out value, out var length, bytes.Length switch { 32 => 'N', 38 => 'B', _ => 'D' })
            && length == bytes.Length
            && !(bytes.ContainsAnyInRange((byte)'a', (byte)'f') && bytes.ContainsAnyInRange((byte)'A', (byte)'F'));
    }

    private static InvalidCastException Unreadable(Cell cell) => cell.IsNot("a Guid: 16 bytes, or 32 hex digits in one case");

    private static Cell Spell(Guid value, char spelling, Span<byte> buffer)
    {
        if (spelling == 'x') return value.TryWriteBytes(buffer) ? Cell.Blob(buffer[..16]) : Cell.Null;
        value.TryFormat(buffer, out var length, [spelling]);
        if (char.IsAsciiLetterUpper(spelling)) Ascii.ToUpperInPlace(buffer[..length], out _);
        return Cell.Text(buffer[..length]);
    }
}
