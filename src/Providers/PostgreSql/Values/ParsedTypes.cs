using System.Collections;
using System.Net;
using System.Net.NetworkInformation;
using System.Text.Json;
using Npgsql;
using NpgsqlTypes;
using Rowan.Core.Schema;
using Rowan.Core.Sql;
using Rowan.Core.Values;

namespace Rowan.PostgreSql.Values;

/// <summary>A value that travels as PostgreSQL's text for it, and compares by the type's own operators.</summary>
internal sealed class ParsedType<T>(string name, Func<string, T> parse, Func<T, string> format) : PostgresType<T>(Wire.Text)
{
    /// <summary>The SQL that gives its text.</summary>
    public string AsText { get; init; } = "{0}::text";

    public override string Name => name;

    public override Wire? CopyWire => null;

    public override object ToWire(object value) => format((T)value);

    public override SqlExpr Selected(SqlExpr value) => value.Wrap(AsText);

    public override SqlExpr Pack(SqlExpr value) => Selected(value);

    /// <summary>Raw SQL hands over the column itself.</summary>
    protected override T Read(NpgsqlDataReader reader, int ordinal) =>
        reader.GetDataTypeOID(ordinal) == Oid.Text ? parse(reader.GetString(ordinal)) : reader.GetFieldValue<T>(ordinal);

    protected override T FromJson(JsonElement element) => parse(element.GetString()!);
}

/// <summary>Network addresses, bit strings, ranges and object identifiers.</summary>
internal static class ParsedTypes
{
    /// <summary>The text of a time follows the session's <c>DateStyle</c>, which may put the day first. Its JSON is always ISO.</summary>
    private const string WithIsoBounds =
        "CASE WHEN isempty({0}) THEN 'empty' ELSE left({0}::text, 1) || concat(to_json(lower({0})), ',', to_json(upper({0}))) || right({0}::text, 1) END";

    public static StoreType? Find(Type type, string? column) => column switch
    {
        null or "inet" when type == typeof(IPAddress) => new ParsedType<IPAddress>("inet", Host, address => address.ToString()),
        null or "cidr" or "inet" when type == typeof(IPNetwork) => new ParsedType<IPNetwork>(column ?? "cidr", Network, network => network.ToString()),
        null or "macaddr" or "macaddr8" when type == typeof(PhysicalAddress) =>
            new ParsedType<PhysicalAddress>(column ?? "macaddr", PhysicalAddress.Parse, address => address.ToString()),
        null or "bit" or "varbit" when type == typeof(BitArray) =>
            new ParsedType<BitArray>("varbit", Bits, bits => string.Concat(bits.Cast<bool>().Select(bit => bit ? '1' : '0'))),
        "oid" when type == typeof(uint) =>
            new ParsedType<uint>(column, text => Bound<uint>(text, PostgresTypes.Find(type, null)!), oid => PostgresText.Of(oid)!),
        null or "int4range" when type == typeof(NpgsqlRange<int>) => Range<int>("int4range", null),
        null or "int8range" when type == typeof(NpgsqlRange<long>) => Range<long>("int8range", null),
        null or "numrange" when type == typeof(NpgsqlRange<decimal>) => Range<decimal>("numrange", null),
        null or "daterange" when type == typeof(NpgsqlRange<DateOnly>) => Range<DateOnly>("daterange", null),
        null or "tsrange" when type == typeof(NpgsqlRange<DateTime>) => Range<DateTime>("tsrange", null),
        "tstzrange" when type == typeof(NpgsqlRange<DateTime>) => Range<DateTime>(column, new("timestamptz", "timestamptz")),
        null or "tstzrange" when type == typeof(NpgsqlRange<DateTimeOffset>) => Range<DateTimeOffset>("tstzrange", null),
        _ => null,
    };

    private static IPAddress Host(string text) =>
        text.Split('/') is [var host, var bits] && bits == (host.Contains(':', StringComparison.Ordinal) ? "128" : "32")
            ? IPAddress.Parse(host)
            : throw new InvalidCastException("The address has a netmask, which an IPAddress would lose.");

    private static IPNetwork Network(string text) => IPNetwork.Parse(text) is var network && network.BaseAddress.Equals(IPAddress.Parse(text.Split('/')[0]))
        ? network
        : throw new InvalidCastException("The address has bits beyond its netmask, which an IPNetwork would lose.");

    private static BitArray Bits(string text) => new([.. text.Select(digit => digit == '1')]);

    private static ParsedType<NpgsqlRange<T>> Range<T>(string name, CatalogType? bounds)
    {
        var type = PostgresTypes.Find(typeof(T), bounds)!;
        return default(T) is DateOnly or DateTime or DateTimeOffset ? new(name, Parse, Format) { AsText = WithIsoBounds } : new(name, Parse, Format);

        NpgsqlRange<T> Parse(string text) => text[1..^1].Split(',') is [var lower, var upper]
            ? new(Bound<T>(lower, type), text[0] == '[', lower.Length == 0, Bound<T>(upper, type), text[^1] == ']', upper.Length == 0)
            : NpgsqlRange<T>.Empty;

        string Format(NpgsqlRange<T> range) => range.IsEmpty
            ? "empty"
            : $"{(range.LowerBoundIsInclusive ? '[' : '(')}{Spell(range.LowerBound, range.LowerBoundInfinite)},{Spell(range.UpperBound, range.UpperBoundInfinite)}{(range.UpperBoundIsInclusive ? ']' : ')')}";

        string? Spell(T? bound, bool isInfinite) => isInfinite ? null : PostgresText.Of(((IPostgresType)type).ToWire(bound!));
    }

    private static T Bound<T>(string text, StoreType type) =>
        text.Length == 0 ? default! : ((StoreType<T>)type).ReadPacked(JsonSerializer.SerializeToElement(text.Trim('"')));
}
