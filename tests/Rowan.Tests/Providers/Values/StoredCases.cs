using System.Collections;
using System.Net;
using System.Net.NetworkInformation;
using NpgsqlTypes;

namespace Rowan.Tests.Providers.Values;

/// <summary>A C# type in a column type, with values that the column holds whole.</summary>
public sealed record StoredCase(Engine Engine, string Column, Array Values)
{
    private const string Types = """
        create type mood as enum ('sad', 'ok', 'happy');
        create type "Odd {Type}" as enum ('a b', 'it''s');
        create domain feeling as mood;
        create domain amount as numeric(10, 2);
        """;

    public Type Type => Values.GetType().GetElementType()!;

    public Task<TestDatabase> Create(Action<RowanOptions>? configure = null) =>
        TestDatabase.Create(Engine, $"{(Column == "citext" ? "create extension citext;" : Engine.Pick("", Types))} create table box (id integer primary key, value {Column});", configure);

    public override string ToString() => $"{Engine} {Show(Type)} in '{Column}'";

    private static string Show(Type type) => type.IsArray ? Show(type.GetElementType()!) + "[]" : type.IsGenericType ? $"{type.Name}<{Show(type.GenericTypeArguments[0])}>" : type.Name;
}

/// <summary>Every store type of both engines, with the values that are most likely to be changed on their way.</summary>
public static class StoredCases
{
    private static readonly DateTime Noon = new(2024, 3, 1, 12, 0, 0);

    private static readonly Guid[] Guids =
        [Guid.Empty, Guid.AllBitsSet, new("0000000a-00ff-0000-0000-000000000001"), new("80000000-0000-0000-0000-000000000000"), new("7fffffff-8000-0001-0000-0000000000ab"), new("00000100-0000-0000-8000-000000000000")];

    private static readonly string[] Texts = ["", " ", "a", "A", "it's", @"back\slash\", "{0}", "[1,2]", "{\"a\":1}", "null", "007", "1.50", "größe", "line\r\nbreak\t", new('x', 1000)];

    private static readonly Dictionary<string, StoredCase> All = Cases().SelectMany(cases => cases).ToDictionary(c => c.ToString());

    public static TheoryData<string> Names => [.. All.Keys];

    public static StoredCase Named(string name) => All[name];

    private static IEnumerable<StoredCase> In<T>(string[] sqlite, string[] postgreSql, params T[] values) =>
        [.. sqlite.Select(column => new StoredCase(Engine.Sqlite, column, values)), .. postgreSql.Select(column => new StoredCase(Engine.PostgreSql, column, values))];

    private static IEnumerable<StoredCase>[] Cases() =>
    [
        In(["integer", "boolean", "text"], ["boolean"], true, false),
        In<byte>(["integer"], ["smallint"], 0, 9, 255),
        In<sbyte>(["integer"], ["smallint"], -128, 0, 127),
        In(["integer"], ["smallint", "bigint"], short.MinValue, (short)0, short.MaxValue),
        In(["integer"], ["integer"], (ushort)0, ushort.MaxValue),
        In(["integer", "text", "real", ""], ["integer", "bigint", "numeric", "float8"], int.MinValue, -10, 0, 9, 10, int.MaxValue),
        In(["integer"], ["bigint", "oid"], 0u, 9u, uint.MaxValue),
        In(["integer", "text"], ["bigint", "numeric(20)"], long.MinValue, -1, 9, 10, (1L << 53) + 1, long.MaxValue),
        In([], ["integer"], -5L, 0, int.MaxValue),
        In(["integer"], ["bigint"], 0ul, 9ul, (ulong)long.MaxValue),
        In([], ["numeric"], 0ul, 9ul, ulong.MaxValue),
        In(["real", "text"], ["real", "float8"], float.NegativeInfinity, float.MinValue, -1, 0, float.Epsilon, 0.1f, 9, 10.5f, float.MaxValue),
        In(["real", "text", "numeric"], ["float8"], double.NegativeInfinity, double.MinValue, 0, double.Epsilon, 0.1, 0.1 + 0.2, 0.3, 9, 10.5, 1e17 + 16, 1e300, double.PositiveInfinity),
        In([], ["numeric"], -1.5, 0.1 + 0.2, 0.3, 1e17),
        In([], ["numeric"], -1.5f, 0.1f, 1.2345678f),
        In([], ["real"], -1.5, 0.25, 16777216d),
        In(["text", ""], ["numeric"], decimal.MinValue, -10.5m, -9m, 0m, 1e-28m, 4.0m, 9m, 10.5m, 80m, 1.0000000000000000000000000001m, 12345678901234567890.12m, decimal.MaxValue),
        In(["real", "numeric(10,2)"], ["numeric(10,2)", "amount", "money", "float8"], -10.5m, 0m, 0.1m, 0.99m, 4.0m, 9m, 10.5m, 80m, 12345678.91m),
        In([], ["numeric(28,9)"], -9999999999999999999.999999999m, -0.000000001m, 0m, 0.0001m, 10000m, 100000000.00001m),
        In(["integer"], ["integer"], -3m, 0m, 4.0m),
        In([], ["real"], 0.1m, 4m, 1234.567m),
        In(["text", "char(1)"], ["text", "char(1)", "\"char\""], 'a', 'B', '\'', '7', ' ', '\\'),
        In(["text", ""], ["text", "varchar(1000)"], Texts),
        In(["varchar(9)"], [], "a\0b", "a", "a\0"),
        In(["string"], ["char(5)", "citext", "name"], "ab", "abc", "7", "1.5"),
        In([], ["mood", "feeling"], "sad", "ok", "happy"),
        In([], ["\"Odd {Type}\""], "a b", "it's"),
        In([], ["xml"], "<a>1</a>", "<a b=\"c\"/>", "text"),
        In([], ["json", "jsonb"], "{\"a\": 1}", "[1, 2]", "\"text\"", "null", "5"),
        In([], ["inet"], "10.0.0.1", "10.0.0.0/8", "::1"),
        In([], ["uuid"], Guids.Select(guid => guid.ToString()).ToArray()),
        In([], ["interval"], "1 mon", "02:00:00"),
        In([], ["int4range"], "[1,5)", "empty"),
        In([], ["integer[]"], "{1,2}", "{}"),
        In<byte[]>(["blob"], ["bytea"], [], [0], [0, 255, 39, 92], new byte[1000]),
        In(["text", "blob", "uuid"], ["uuid", "text"], Guids),
        In(["text", "datetime"], [], DateTime.MinValue, Noon.Date, Noon, Noon.AddTicks(1), Noon.AddSeconds(0.5), Noon.AddSeconds(10), DateTime.MaxValue),
        In([], ["timestamp", "timestamptz"], DateTime.MinValue, new DateTime(1800, 1, 1).AddTicks(10), Noon, Noon.AddTicks(10), Noon.AddSeconds(0.5), DateTime.MaxValue),
        In([], ["date", "timestamp(0)"], Noon.Date, Noon.Date.AddDays(1)),
        In<DateTimeOffset>(["text"], ["timestamptz", "timestamp"], DateTimeOffset.MinValue, new(Noon, TimeSpan.FromHours(14)), new(Noon, TimeSpan.FromHours(-9.5)), new(Noon.AddTicks(10), TimeSpan.Zero), DateTimeOffset.MaxValue),
        In(["date"], ["date"], DateOnly.MinValue, new(999, 1, 1), new(2024, 2, 29), DateOnly.MaxValue),
        In(["time"], ["time"], TimeOnly.MinValue, new(9, 0), new(9, 0, 0, 500), new(23, 59, 59, 999, 999)),
        In(["text"], ["interval"], TimeSpan.FromDays(-10_000_000), TimeSpan.FromHours(-30.5), new(-10), TimeSpan.Zero, new(10), TimeSpan.FromHours(23), TimeSpan.FromDays(2), TimeSpan.FromDays(400.5)),
        In(["interval"], [], TimeSpan.MinValue, new(1), TimeSpan.MaxValue),
        In([], ["time"], TimeSpan.Zero, TimeSpan.FromHours(9.5)),
        In<int[]>(["text"], ["integer[]", "bigint[]"], [], [1], [3, 1, int.MinValue]),
        In<int?[]>(["text"], ["integer[]"], [null], [1, null]),
        In<string?[]>(["json"], ["text[]", "varchar(1000)[]"], [], [null, "NULL"], Texts),
        In<string[]>([], ["mood[]"], [], ["ok", "sad"]),
        In<bool[]>(["text"], ["boolean[]"], [true, false]),
        In<double[]>(["text"], ["float8[]"], [0.1 + 0.2, double.PositiveInfinity]),
        In<decimal[]>(["text"], ["numeric[]"], [0.1m, decimal.MaxValue]),
        In<Guid[]>(["text"], ["uuid[]"], [], Guids),
        In<DateTime[]>(["text"], ["timestamp[]", "timestamptz[]"], [], [Noon.AddTicks(10), DateTime.MaxValue]),
        In<TimeSpan[]>(["text"], ["interval[]"], [], [TimeSpan.FromHours(-30.5)]),
        In<byte[][]>(["text"], ["bytea[]"], [], [[], [1, 2]]),
        In<object>([""], [], 1L, 1.5, 2.0, "1", "[1]", new byte[] { 1 }),
        In([], ["inet"], IPAddress.Loopback, IPAddress.IPv6Loopback),
        In([], ["cidr"], IPNetwork.Parse("10.0.0.0/8"), IPNetwork.Parse("::/0")),
        In([], ["macaddr"], PhysicalAddress.Parse("08-00-2B-01-02-03")),
        In([], ["bit(3)", "varbit"], new BitArray([true, false, true]), new BitArray(3)),
        In<NpgsqlRange<int>>([], ["int4range"], NpgsqlRange<int>.Empty, new(1, true, 5, false), new(0, false, true, 5, false, false)),
        In<NpgsqlRange<decimal>>([], ["numrange"], new NpgsqlRange<decimal>(1.5m, false, 2.25m, true)),
        In<NpgsqlRange<DateOnly>>([], ["daterange"], new NpgsqlRange<DateOnly>(new(2024, 1, 1), true, new(2024, 2, 1), false)),
        In<NpgsqlRange<DateTime>>([], ["tsrange", "tstzrange"], new NpgsqlRange<DateTime>(Noon, Noon.AddSeconds(1.5))),
    ];
}
