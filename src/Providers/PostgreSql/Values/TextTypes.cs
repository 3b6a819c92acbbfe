using System.Net;
using System.Text.Json;
using Npgsql;
using Rowan.Core.Schema;
using Rowan.Core.Sql;
using Rowan.Core.Values;

namespace Rowan.PostgreSql.Values;

/// <summary>A <c>string</c> in a type that compares as text does, or as the column declares: text, varchar, char(n) and citext.</summary>
internal class StringType(string name, int? length = null) : PostgresType<string>(Wire.Text)
{
    /// <summary>No stored text holds a NUL. For a comparison it becomes Unicode noncharacters, which are not meant to be stored either.</summary>
    private const string NoText = "\uFFFF\uFDD0\uFFFE\uFDEF";

    public override string Name => name;

    public override bool IsNative => name == "text";

    public override bool ReadsBinary => IsNative;

    public override StoreType Operand => field ??= new Compared(name);

    private string Limit => $"the column holds at most {length} characters";

    public static string ReadText(NpgsqlDataReader reader, int ordinal)
    {
        var type = reader.GetDataTypeOID(ordinal);
        if (type == Oid.Bpchar) return reader.GetString(ordinal).TrimEnd(' ');
        if (type == Oid.Char) return reader.GetChar(ordinal).ToString().TrimEnd('\0');
        if (type < Oid.FirstCustom) return reader.GetString(ordinal);

        // An enum or citext may be newer than the data source's list of types. Its binary form is its text.
        return Unicode.Decode(PostgresRow.Bytes(reader, ordinal));
    }

    public override object? ToWire(object value) =>
        Unsendable((string)value) is { } reason ? throw new ValueConversionException($"Cannot send a string: {reason}.") : value;

    /// <summary>The padding of char(n) is no part of the value: every text function drops it.</summary>
    public override SqlExpr Pack(SqlExpr value) => name == "bpchar" ? value.Cast("text") : base.Pack(value);

    public override SqlExpr Unpack(SqlExpr element) => name == "text" ? element : base.Unpack(element);

    public override SqlExpr Beside(SqlExpr value, StoreType other) => Conversion is null && name != "bpchar"
        ? value
        : (value.IsGiven() ? value : Pack(value)).SentAs(PostgresTypes.String);

    /// <summary>A constant takes its type from the other side.</summary>
    public override SqlExpr Compare(SqlComparison comparison) => base.Compare(comparison) switch
    {
        SqlComparison { Left: not SqlLiteral, Right: SqlLiteral { Value: string text } literal } plain when Unsendable(text) is null =>
            plain with { Right = literal.SentAs(Untyped.Instance) },
        var other => other,
    };

    public override string? MisfitOf(string value) => Unsendable(value)
        ?? (value.Length > length && value.EnumerateRunes().Count() > length ? Limit : null);

    /// <summary>The server would cut blanks off the end in silence.</summary>
    public override SqlExpr Assigned(SqlExpr value) => length is null
        ? base.Assigned(value)
        : ComputedMisfit.Refused(value.Type.Store.Pack(value), FormattableString.Invariant($"length({{0}}) > {length}"), Limit);

    protected override string Read(NpgsqlDataReader reader, int ordinal) => ReadText(reader, ordinal);

    protected override string FromJson(JsonElement element) => element.GetString()!;

    protected override string FromBinary(ReadOnlySpan<byte> bytes) => Unicode.Decode(bytes);

    private static string? Unsendable(string text) =>
        text.Contains('\0', StringComparison.Ordinal) ? "PostgreSQL cannot store a NUL character in text" : Unicode.Misfit(text);

    private sealed class Compared(string name) : StringType(name)
    {
        public override StoreType Operand => this;

        public override object? ToWire(object value) => base.ToWire(((string)value).Replace("\0", NoText, StringComparison.Ordinal));
    }

    /// <summary>A constant with no cast, for where its place gives it a type.</summary>
    internal sealed class Untyped() : StringType("text")
    {
        public static readonly Untyped Instance = new();

        public override string? Literal(object? value) => PostgresText.Quote((string)value!);
    }
}

/// <summary>
/// A <c>string</c> that is the text of another type: an enum, xml, json, inet, a range and so on. It is cast from text
/// on its way in, and compared and read as text.
/// </summary>
internal sealed class SpelledType(CatalogType column) : StringType(PostgresText.TypeName(column))
{
    public override Wire? CopyWire => column.Name switch { "jsonb" => Wire.Jsonb, _ => SendsItsText ? Wire.Text : null };

    public override StoreType Operand => ((IPostgresType)PostgresTypes.String).Operand;

    /// <summary>Null for a text that the cast would refuse, and that therefore equals no value.</summary>
    public override StoreType? Nearest => field ??= column.EnumLabels is not null || column.Name is "uuid" or "inet"
        ? new SentForm<string>(Name, Wire.Text, text => IsValue(text) ? text : null)
        : null;

    /// <summary>Unlike its output, the cast of an inet adds /32 to a host.</summary>
    protected override string Conversion => column.Name == "inet" ? "abbrev({0}::inet)" : "{0}::text";

    private bool SendsItsText => column.EnumLabels is not null || column.Name is "json" or "xml";

    /// <summary>A domain over an enum has no <c>=</c> until it is cast to the enum.</summary>
    public SqlExpr Bare(SqlExpr value) =>
        column.EnumLabels is not null && !column.Declared.TrimEnd('"').Split('.', '"')[^1].Equals(column.Name, StringComparison.Ordinal)
            ? value.Cast(Name)
            : value;

    public override SqlExpr Selected(SqlExpr value) => SendsItsText || column.Name == "jsonb" ? value : Comparable(value);

    public override SqlExpr Compare(SqlComparison comparison)
    {
        var (left, right) = (comparison.Left, comparison.Right);
        if (Nearest is { } nearest && comparison.Operator == Comparison.Equal && left is SqlColumn { IsStored: true })
        {
            if (right is SqlColumn { IsStored: true, Type.Store: SpelledType other } && other.Name == Name)
            {
                return comparison with { Left = Bare(left), Right = other.Bare(right) };
            }

            if (right.IsGiven())
            {
                var value = right.SentAs(nearest);
                var lookup = comparison with { Left = Bare(left), Right = value };
                return right is SqlLiteral { Value: string text } && IsValue(text)
                    ? lookup
                    : lookup.And(new SqlIs(value, Truth.Null, Negated: true, comparison.Type));
            }
        }

        return comparison with { Left = Comparable(left), Right = right.Type.Store.Comparable(right) };
    }

    public override string? MisfitOf(string value) => base.MisfitOf(value)
        ?? (column.EnumLabels is { } labels && !labels.Contains(value) ? $"the enum {column.Name} has only the labels {string.Join(", ", labels)}" : null);

    /// <summary>Whether the text is how PostgreSQL itself spells a value of the type.</summary>
    private bool IsValue(string text) => column switch
    {
        { EnumLabels: { } labels } => labels.Contains(text),
        { Name: "uuid" } => Guid.TryParse(text, out var guid) && guid.ToString() == text,
        _ => text.Split('/', 2) is var parts && !text.Contains('%', StringComparison.Ordinal)
            && IPAddress.TryParse(parts[0], out var address) && address.ToString() == parts[0]
            && (parts.Length == 1 || (byte.TryParse(parts[1], out var bits) && bits < address.GetAddressBytes().Length * 8 && PostgresText.Of(bits) == parts[1])),
    };
}

/// <summary>A <c>char</c>, as text of one character. In char(1) a space reads as no text at all.</summary>
internal sealed class CharType(StringType text) : PostgresType<char>(Wire.Text)
{
    public override string Name => text.Name;

    public override StoreType Operand => field ??= new SentForm<char>(Name, Wire.Text, value => ((IPostgresType)text.Operand).ToWire(value.ToString()));

    public override object? ToWire(object value) => text.ToWire(Exact.Unbox<char>(value).ToString());

    public override SqlExpr Beside(SqlExpr value, StoreType other) => value;

    /// <summary>C# orders characters by their codes.</summary>
    public override SqlExpr Comparable(SqlExpr value) =>
        value.IsGiven() ? base.Comparable(value) : (text is SpelledType ? value.Cast("text") : value).Wrap("{0} COLLATE \"C\"", Precedence.Unary);

    public override SqlExpr Groupable(SqlExpr value) => value;

    public override SqlExpr Compare(SqlComparison comparison) => comparison.Operator is >= Comparison.Less and <= Comparison.GreaterOrEqual
        ? base.Compare(comparison)
        : comparison with { Right = base.Comparable(comparison.Right) };

    public override string? MisfitOf(char value) => text.Misfit(value.ToString());

    protected override char Read(NpgsqlDataReader reader, int ordinal) => From(StringType.ReadText(reader, ordinal));

    protected override char FromJson(JsonElement element) => From(Name == "bpchar" ? element.GetString()!.TrimEnd(' ') : element.GetString()!);

    private char From(string value) => value.Length == 0 && Name == "bpchar" ? ' ' : Unicode.Single(value);
}
