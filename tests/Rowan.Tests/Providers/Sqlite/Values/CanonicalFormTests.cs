using Rowan.Tests.Providers.Values;

namespace Rowan.Tests.Providers.Sqlite.Values;

/// <summary>Columns that the mapping declares to hold only what Rowan writes.</summary>
public sealed class CanonicalFormTests
{
    private static readonly DateTime Ten = new(2024, 3, 1, 10, 0, 0);

    [Theory, Engines]
    public async Task They_answer_as_in_memory_through_the_bare_column(Engine engine)
    {
        await Check<DateTime?>(engine, "timestamp", [Ten, Ten.AddSeconds(0.5), Ten.Date, Ten, null], Ten.AddSeconds(0.25));
        var east = new DateTimeOffset(Ten, TimeSpan.FromHours(5));
        await Check<DateTimeOffset?>(engine, "timestamptz", [east, east.AddSeconds(0.5), new(Ten.AddHours(-1), default), null], east.AddHours(1));
        await Check<DateOnly?>(engine, "date", [new(2024, 3, 1), new(2023, 12, 31), null], new(2024, 1, 1));
        await Check<TimeOnly?>(engine, "time", [new(10, 0), new(10, 0, 0, 500), new(9, 0), null], new(10, 0, 1));
        await Check<Guid?>(engine, "uuid", [Guid.AllBitsSet, new("0f8fad5b-d9cb-469f-a165-70867728950e"), null], Guid.Empty);
        await Check<float?>(engine, "real", [0.1f, 0.2f, -3, null], 0.15f);
        await Check<bool?>(engine, "boolean", [true, false, null], true);
    }

    [Fact]
    public async Task An_update_from_any_column_writes_the_canonical_form()
    {
        await Copies<DateTime>("2024-03-01T12:00:00.500+02:00", "2024-03-01 10:00:00.5");
        await Copies<DateTimeOffset>("2024-03-01T12:00+02:00", "2024-03-01 10:00:00+00:00");
        await Copies<DateOnly>("2024-03-01T00:00", "2024-03-01");
        await Copies<TimeOnly>("10:00", "10:00:00");
        await Copies<Guid>("0f8fad5bd9cb469fa16570867728950e", "0F8FAD5B-D9CB-469F-A165-70867728950E");
        await Copies<bool>("yes", 1L);
    }

    [Fact]
    public async Task A_flag_is_written_bare_and_finds_a_partial_index()
    {
        await using var store = await Create<bool>(Engine.Sqlite, "boolean");
        await store.Execute("drop index box_value; create index box_active on box (id) where value");
        var active = store.Of<bool>().Where(b => b.Value).Select(b => b.Id);

        Assert.EndsWith("WHERE b.\"value\"", active.ToSql());
        Assert.Contains("box_active", await IndexUseTests.Plan(store, active));
    }

    [Fact]
    public async Task A_flag_searches_its_index()
    {
        await using var store = await Create<bool>(Engine.Sqlite, "boolean");

        await IndexUseTests.Searches(store, store.Of<bool>().Where(b => b.Value));
        await IndexUseTests.Searches(store, store.Of<bool>().Where(b => !b.Value));
    }

    [Fact]
    public async Task A_keyset_page_seeks_to_its_cursor()
    {
        await using var store = await Create<DateTime>(Engine.Sqlite, "text not null");
        await store.Db.InsertManyAsync(Enumerable.Range(1, 3).Select(id => new Box<DateTime> { Id = id, Value = Ten }));
        var newest = store.Of<DateTime>().OrderByDescending(b => b.Value);

        Assert.Equal(1, Assert.Single(newest.ToPage(2, newest.ToPage(2).Next).Items).Id);
        Assert.Contains("""WHERE (b."value", b."id") < (?1, ?2) ORDER BY b."value" DESC""", store.Statements[^1]);
    }

    private static Task<TestDatabase> Create<T>(Engine engine, string column) => TestDatabase.Create(
        engine,
        $"create table box (id integer primary key, value {column}); create index box_value on box (value);",
        options => options.UseModel(model => model.Entity<Box<T>>().ToTable("box").Property(b => b.Value).HasCanonicalForm()));

    private static async Task Check<T>(Engine engine, string column, T[] values, T other)
    {
        await using var store = await Create<T>(engine, column);
        await store.Db.InsertManyAsync(values.Select((value, i) => new Box<T> { Id = i + 1, Value = value }));
        var (boxes, list) = (store.Of<T>(), new[] { other });

        Assert.Equal(values, boxes.Values());
        if (engine != Engine.Sqlite) return;
        store.AnswerAsInMemory(other);
        Assert.DoesNotMatch("rowan_|TEMP B-TREE", await IndexUseTests.Plan(store, boxes.OrderByDescending(b => b.Value).Take(1)));
        Assert.DoesNotMatch("rowan_|TEMP B-TREE", await IndexUseTests.Plan(store, boxes.GroupBy(b => b.Value).Select(g => g.Count())));
        Assert.DoesNotContain("rowan_", boxes.Join(boxes, a => a.Value, b => b.Value, (a, b) => b.Id).ToSql());
        await IndexUseTests.Searches(store, boxes.Where(b => list.Contains(b.Value)));
    }

    private static async Task Copies<T>(string mixed, object canonical)
    {
        await using var store = await TestDatabase.Create(
            Engine.Sqlite,
            $"create table pair (id integer primary key, mixed numeric, own numeric); insert into pair values (1, '{mixed}', '{mixed}')",
            options => options.UseModel(model => model.Entity<Pair<T>>().ToTable("pair").Property(p => p.Own).HasCanonicalForm()));
        var pairs = store.Db.Set<Pair<T>>();
        await pairs.AllRows().ExecuteUpdateAsync(u => u.Set(p => p.Own, p => p.Own));
        Assert.Equal(canonical, await store.Scalar("select own from pair"));
        await pairs.AllRows().ExecuteUpdateAsync(u => u.Set(p => p.Own, p => p.Mixed));

        Assert.Equal(canonical, await store.Scalar("select own from pair"));
        Assert.Single(pairs.Join(pairs, a => a.Own, b => b.Mixed, (a, b) => a.Id));
        Assert.Single(pairs.Join(pairs, a => a.Mixed, b => b.Own, (a, b) => a.Id));
        Assert.Single(pairs.Where(a => pairs.Select(b => b.Mixed).Contains(a.Own) && pairs.Select(b => b.Own).Contains(a.Mixed)));
        Assert.Single(pairs.Select(p => p.Own).Union(pairs.Select(p => p.Mixed)));
    }

    private sealed record Pair<T>(int Id, T Mixed, T Own);
}
