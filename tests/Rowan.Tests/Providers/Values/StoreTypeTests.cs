using System.Buffers;
using System.Text;
using System.Text.Json;
using Rowan.Core.Execution;
using Rowan.Core.Sql;
using Rowan.PostgreSql;
using Rowan.Sqlite;

namespace Rowan.Tests.Providers.Values;

/// <summary>The contract of <see cref="StoreType"/> and of a dialect's packing, below LINQ.</summary>
public sealed class StoreTypeTests
{
    [Theory, MemberData(nameof(StoredCases.Names), MemberType = typeof(StoredCases))]
    public async Task A_value_is_the_same_after_every_way_in_and_out(string name)
    {
        var stored = StoredCases.Named(name);
        await using var store = await stored.Create();
        await RoundTrips(store, (dynamic)stored.Values);
    }

    [Theory, Engines]
    public async Task Seeded_doubles_keep_every_bit(Engine engine)
    {
        var random = new Random(7);
        var values = Enumerable.Range(0, 20_000).Select(i => i % 2 == 0 ? BitConverter.Int64BitsToDouble(random.NextInt64()) : random.NextDouble() * 1000).Where(double.IsFinite).ToArray();
        await using var store = await TestDatabase.Create(engine);
        var dialect = DialectOf(engine);
        var type = dialect.TypeOf<double>();
        var rows = dialect.Elements(Given(values.Cast<object?>().ToArray(), new(dialect.ListOf(type.Store))), type, new("e"));

        var packed = await Select<JsonElement>(store, new([new(dialect.GatherRows(dialect.PackRow([rows.Value]), [new(rows.Position)]))], rows.Source));

        Assert.Equal(values, packed[0].EnumerateArray().Select(row => ((StoreType<double>)type.Store).ReadPacked(row[0])));
    }

    [Theory, Engines]
    public async Task A_packed_row_takes_hundreds_of_values_and_nests_rows_that_passed_through_a_subquery(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine);
        var dialect = DialectOf(engine);
        var inner = dialect.PackRow([new SqlLiteral("[1]", dialect.TypeOf<string>())]);
        var alias = new TableAlias("t");
        var source = new SqlDerivedTable(new SqlSelect([new(inner, "row")], null) { Limit = new SqlLiteral(1, dialect.TypeOf<int>()) }, alias);
        var nested = new SqlColumn(alias, "row", dialect.PackedRows, false);
        var numbers = Enumerable.Range(0, 500).Select(i => new SqlLiteral(i, dialect.TypeOf<int>()));

        var row = (await Select<JsonElement>(store, new([new(dialect.PackRow([nested, .. numbers, nested, new SqlLiteral(null, dialect.TypeOf<string>())]))], source)))[0];

        Assert.Equal($"[[\"[1]\"],{string.Join(',', Enumerable.Range(0, 500))},[\"[1]\"],null]", JsonSerializer.Serialize(row));
    }

    [Theory, Engines]
    public void Equal_types_are_one_object(Engine engine)
    {
        var dialect = DialectOf(engine);
        Assert.Same(dialect.FindStoreType(typeof(int)), dialect.FindStoreType(typeof(int), engine.Pick<Rowan.Core.Schema.CatalogType>(new("INTEGER", "integer"), new("integer", "int4"))));
        Assert.Same(dialect.FindStoreType(typeof(Guid[])), dialect.FindStoreType(typeof(Guid[])));
        Assert.Same(dialect.ListOf(dialect.TypeOf<string>().Store), dialect.ListOf(dialect.TypeOf<string>().Store));
        Assert.Null(dialect.FindStoreType(typeof(Uri)));
    }

    private static Dialect DialectOf(Engine engine) => engine.Pick<Dialect>(SqliteDialect.Instance, PostgresDialect.Instance);

    private static SqlParameter Given(object? value, SqlType type) => new(new FixedValue(value), type, value is null);

    private static async Task RoundTrips<T>(TestDatabase store, T[] values)
    {
        var dialect = DialectOf(store.Engine);
        var catalog = await store.Db.Session.ReadTable(null, "box", async: true, default);
        var type = new SqlType(dialect.FindStoreType(typeof(T), catalog!.Columns[1].Type)!);
        var reader = (StoreType<T>)type.Store;
        for (var i = 0; i < values.Length; i++)
        {
            Assert.Null(reader.Misfit(values[i]!));
            await store.Db.Session.Execute(new($"insert into box values ({i}, {dialect.Placeholder(1, reader)})", [new(reader, values[i])], CommandTraits.Writes), async: true, default);
        }

        var box = new SqlTable(null, "box", new("box"));
        var column = new SqlColumn(box.Alias, "value", type, true) { Catalog = new("value", new("", ""), IsNullable: true) };
        Task<List<TResult>> Each<TResult>(SqlExpr value) => Select<TResult>(store, new([new(value)], box) { OrderBy = [new(new SqlColumn(box.Alias, "id", dialect.TypeOf<int>(), false))] });

        Assert.Equal(values, await Each<T>(column));
        Assert.Equal(values, await Each<T>(reader.Comparable(column)));
        Assert.Equal(values, (await Each<JsonElement>(dialect.PackRow([column]))).Select(row => reader.ReadPacked(row[0])));
        Assert.Equal(values, await Each<T>(dialect.Unpack(dialect.PackRow([column]), 0, type, true)));

        var sent = dialect.SpreadRows(Given(Packed(values, reader), dialect.PackedRows), new("row"));
        Assert.Equal(values, await Select<T>(store, new([new(dialect.Unpack(sent.Value, 0, type, true))], sent.Source) { OrderBy = [new(sent.Position)] }));

        foreach (var value in values)
        {
            Assert.Equal([value], await Select<T>(store, new([new(new SqlLiteral(value, type))], null)));
            Assert.Equal([value], await Select<T>(store, new([new(Given(value, type))], null)));
        }

        var nothing = dialect.Unpack(dialect.PackRow([new SqlLiteral(null, type)]), 0, type, true);
        Assert.Equal([true], await Select<bool>(store, new([new(new SqlIs(nothing, Truth.Null, false, dialect.TypeOf<bool>()))], null)));
    }

    private static string Packed<T>(T[] values, StoreType type)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(buffer))
        {
            writer.WriteStartArray();
            foreach (var value in values)
            {
                writer.WriteStartArray();
                type.WritePacked(writer, value!);
                writer.WriteEndArray();
            }

            writer.WriteEndArray();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    private static async Task<List<T>> Select<T>(TestDatabase store, SqlSelect select)
    {
        var value = select.Columns[0].Value;
        var text = SqlWriter.Write(select, DialectOf(store.Engine));
        var rows = await store.Db.Session.Query(new(text.Sql, [.. text.Parameters.Select(p => new Argument(p.Type.Store, ((FixedValue)p.Key).Value))]), async: true, default);
        try
        {
            var results = new List<T>();
            while (await rows.Next(async: true)) results.Add(((StoreType<T>)value.Type.Store).Read(rows.Current, 0));
            return results;
        }
        finally
        {
            await rows.Close(async: true);
        }
    }
}
