using System.Linq.Expressions;

namespace Rowan.Tests.Providers.Values;

/// <summary>A value that its column would cut or round is refused on its way in.</summary>
public sealed class MisfitTests
{
    [Fact]
    public async Task SQLite_refuses_what_it_would_change()
    {
        await Refused(Engine.Sqlite, "numeric", 12345678901234567890.12m);
        await Refused(Engine.Sqlite, "real", 9007199254740993m);
        await Refused(Engine.Sqlite, "real", 9007199254740993L);
        await Refused(Engine.Sqlite, "integer", ulong.MaxValue);
        await Refused(Engine.Sqlite, "real", double.NaN);
        await Refused(Engine.Sqlite, "real", float.NaN);
        await Refused(Engine.Sqlite, "string", "007");
        await Refused(Engine.Sqlite, "text", "\uD800");
        await Refused<double[]>(Engine.Sqlite, "text", [double.NaN]);
    }

    [Fact]
    public async Task PostgreSQL_refuses_what_it_would_change()
    {
        await Refused(Engine.PostgreSql, "numeric(10,2)", 1.005m);
        await Refused(Engine.PostgreSql, "numeric(4,2)", 100m);
        await Refused(Engine.PostgreSql, "numeric(10,2)", 0.1 + 0.2);
        await Refused(Engine.PostgreSql, "money", 0.001m);
        await Refused(Engine.PostgreSql, "integer", 1.5m);
        await Refused(Engine.PostgreSql, "smallint", 32768);
        await Refused(Engine.PostgreSql, "bigint", ulong.MaxValue);
        await Refused(Engine.PostgreSql, "real", 0.1);
        await Refused(Engine.PostgreSql, "float8", 12345678901234567890.12m);
        await Refused(Engine.PostgreSql, "varchar(2)", "ab ");
        await Refused(Engine.PostgreSql, "text", "a\0");
        await Refused(Engine.PostgreSql, "text", "\uD800");
        await Refused(Engine.PostgreSql, "time", TimeSpan.FromDays(1));
        await Refused<decimal[]>(Engine.PostgreSql, "numeric(10,2)[]", [1.005m]);
    }

    [Fact]
    public async Task PostgreSQL_refuses_what_a_negative_scale_would_round()
    {
        Assert.SkipWhen(await PostgresServer.Version() < 15, "A negative scale needs PostgreSQL 15.");

        await Refused(Engine.PostgreSql, "numeric(4,-2)", 150);
    }

    [Theory, Engines]
    public async Task NaN_is_unequal_to_everything_and_in_no_order(Engine engine)
    {
        await using var store = await Boxes.Holding<double?>(engine, "float8", engine.Pick("1 | null", "1 | null | 'NaN'"));
        var rows = store.Of<double?>().ToList().AsQueryable();
        foreach (var other in new double?[] { double.NaN, 0, 1 })
        {
            Func<IQueryable<Box<double?>>, IQueryable<Box<double?>>>[] filters =
            [
                boxes => boxes.Where(b => b.Value == other),
                boxes => boxes.Where(b => b.Value != other),
                boxes => boxes.Where(b => b.Value < other || b.Value <= other),
                boxes => boxes.Where(b => b.Value > other || b.Value >= other),
                boxes => boxes.Where(b => !(b.Value < other)),
            ];
            Assert.All(filters, filter => Assert.Equal(filter(rows).Ids(), filter(store.Of<double?>()).Ids()));
        }
    }

    [Fact]
    public async Task A_ulong_beyond_the_integers_of_SQLite_still_compares()
    {
        await using var store = await Boxes.Holding<ulong>(Engine.Sqlite, "integer", "0 | 9223372036854775807");

        store.AnswerAsInMemory(ulong.MaxValue, 1ul << 63);
    }

    [Theory, Engines]
    public async Task A_computed_value_is_stored_in_the_form_of_its_column(Engine engine)
    {
        await using var times = await Boxes.Holding<DateTime>(engine, engine.Pick("integer", "timestamptz(0)"), engine.Pick("0", "'1970-01-01Z'"), "unixepoch");
        await using var labels = await Boxes.Holding<string?>(engine, "mood", "null", before: engine.Pick("", "create type mood as enum ('ok');"));

        times.Of<DateTime>().AllRows().ExecuteUpdate(u => u.Set(b => b.Value, b => b.Value.AddSeconds(1.75)));
        labels.Of<string?>().AllRows().ExecuteUpdate(u => u.Set(b => b.Value, b => b.Value ?? "ok"));

        Assert.Equal(engine.Pick<object>(1L, DateTime.UnixEpoch.AddSeconds(1)), await times.Scalar("select value from box"));
        Assert.Equal(["ok"], labels.Of<string?>().Values());
    }

    [Fact]
    public async Task SQLite_refuses_a_computed_decimal_that_it_would_round()
    {
        await using var store = await Boxes.Holding<decimal>(Engine.Sqlite, "numeric", "1");
        var all = store.Of<decimal>().AllRows();

        Assert.Throws<ValueConversionException>(() => all.ExecuteUpdate(u => u.Set(b => b.Value, b => b.Value / 3)));
        all.ExecuteUpdate(u => u.Set(b => b.Value, b => b.Value * 1.1m));

        Assert.Equal([1.1m], store.Of<decimal>().Values());
    }

    [Fact]
    public async Task PostgreSQL_refuses_a_computed_value_that_it_would_change()
    {
        await Computed<decimal?>("numeric(10,2)", "1.5", b => b.Value * 1.01m, b => Math.Round(b.Value!.Value * 1.01m, 2), 1.52m);
        await Computed<decimal>("numeric(10,2)", "1", b => b.Value / 3 / 3 / 3 + b.Value / 7, b => b.Value / 4, 0.25m);
        await Computed<decimal>("money", "1", b => b.Value / 8, b => b.Value / 4, 0.25m);
        await Computed<decimal>("integer", "3", b => b.Value / 2, b => b.Value * 2, 6);
        await Computed<decimal>("float8", "1", b => b.Value / 3, b => b.Value / 10, 0.1m);
        await Computed<long>("real", "16777216", b => b.Value + 1, b => b.Value / 4096, 4096);
        await Computed<double>("real", "1", b => b.Value / 10, b => b.Value / 4, 0.25);
        await Computed<double>("numeric(20,16)", "0.1", b => b.Value + 0.2, b => b.Value * 7, 0.1 * 7);
        await Computed<string>("varchar(3)", "'ab'", b => b.Value + "c ", b => b.Value + "c", "abc");

        static async Task Computed<T>(string column, string start, Expression<Func<Box<T>, T>> changed, Expression<Func<Box<T>, T>> whole, T result)
        {
            await using var store = await Boxes.Holding<T>(Engine.PostgreSql, column, start);
            var all = store.Of<T>().AllRows();

            var error = Assert.Throws<ValueConversionException>(() => all.ExecuteUpdate(u => u.Set(b => b.Value, changed)));
            all.ExecuteUpdate(u => u.Set(b => b.Value, whole));

            Assert.Contains("column 'value' of table 'box'", error.Message);
            Assert.Equal([result], store.Of<T>().Values());
        }
    }

    [Fact]
    public async Task PostgreSQL_cuts_a_computed_time_and_passes_a_computed_null()
    {
        await using var times = await Boxes.Holding<TimeOnly>(Engine.PostgreSql, "time(0)", "'12:00'");
        await using var spans = await Boxes.Holding<TimeSpan>(Engine.PostgreSql, "interval(1)", "'-1 second'");
        await using var prices = await Boxes.Holding<decimal?>(Engine.PostgreSql, "numeric(10,2)", "null | 1");

        times.Of<TimeOnly>().AllRows().ExecuteUpdate(u => u.Set(b => b.Value, b => b.Value.Add(TimeSpan.FromSeconds(1.75))));
        spans.Of<TimeSpan>().AllRows().ExecuteUpdate(u => u.Set(b => b.Value, b => b.Value - TimeSpan.FromSeconds(0.29)));
        prices.Of<decimal?>().AllRows().ExecuteUpdate(u => u.Set(b => b.Value, b => b.Value * 1.1m));

        Assert.Equal([new(12, 0, 1)], times.Of<TimeOnly>().Values());
        Assert.Equal([TimeSpan.FromSeconds(-1.2)], spans.Of<TimeSpan>().Values());
        Assert.Equal([null, 1.1m], prices.Of<decimal?>().Values());
    }

    [Theory, Engines]
    public async Task An_update_finds_its_row_by_a_key_in_a_foreign_form(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, "create table token (id text primary key, uses integer); insert into token values ('0f8fad5b-d9cb-469f-a165-70867728950e', 0);");
        var token = store.Db.Find<Token>(new Guid("0f8fad5b-d9cb-469f-a165-70867728950e"))!;

        store.Db.Update(token with { Uses = 1 });
        store.Db.Save(token with { Uses = 2 });

        Assert.Equal([2], store.Db.Set<Token>().Select(t => t.Uses));
    }

    private sealed record Token(Guid Id, int Uses);

    private static async Task Refused<T>(Engine engine, string column, T value)
    {
        await using var store = await Boxes.Holding<T>(engine, column, "");

        var error = await Assert.ThrowsAsync<ValueConversionException>(() => store.Db.InsertAsync(new Box<T> { Id = 1, Value = value }));

        Assert.Contains("column 'value' of table 'box'", error.Message);
        Assert.Empty(store.Of<T>());
    }
}
