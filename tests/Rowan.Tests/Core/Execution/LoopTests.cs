namespace Rowan.Tests.Core.Execution;

/// <summary>The same promises as <see cref="StreamingTests"/>, through LINQ.</summary>
public class LoopTests
{
    private static readonly string Tables = $"""
        create table shelf (id bigint primary key);
        create table box (id bigint primary key, shelf_id bigint not null);
        insert into shelf {Statements.Series(10)};
        insert into box select n, n % 10 + 1 from ({Statements.Series(2500)}) s;
        create view endless as select a.id + b.id + c.id + d.id as id from box a, box b, box c, box d;
        """;

    [Theory, MemberData(nameof(StreamingTests.Everywhere), MemberType = typeof(StreamingTests))]
    public async Task A_loop_can_look_up_write_and_load_lazy_members(Engine engine, Setting setting, bool async)
    {
        await using var store = await TestDatabase.Create(engine, Tables);
        var seen = new List<long>();
        await StreamingTests.In(engine, store, setting, async db =>
        {
            await foreach (var id in Loop(db.Set<Box>().OrderBy(b => b.Id).Select(b => b.Id), async))
            {
                seen.Add(id);
                if (id % 499 == 1)
                {
                    await db.InsertAsync(new Box { Id = 10_000 + id, ShelfId = (await db.FindAsync<Box>(id))!.ShelfId });
                }
            }

            await foreach (var box in Loop(db.Set<Box>(), async))
            {
                Assert.Equal(box.Id % 10 + 1, box.Shelf.Value!.Id);
            }
        });
        Assert.Equal(Enumerable.Range(1, 2500).Select(i => (long)i), seen);
        Assert.Equal(2506, store.Db.Set<Box>().Count());
    }

    [Theory, MemberData(nameof(StreamingTests.Everywhere), MemberType = typeof(StreamingTests))]
    public async Task A_loop_can_leave_a_huge_result_after_one_row(Engine engine, Setting setting, bool async)
    {
        await using var store = await TestDatabase.Create(engine, Tables);
        await StreamingTests.In(engine, store, setting, async db =>
        {
            Assert.True((await Loop(db.Set<Endless>().AsNoTracking(), async).FirstAsync()).Id >= 4);
            await db.InsertAsync(new Shelf { Id = 11 });
        });
        Assert.Equal(11, store.Db.Set<Shelf>().Count());
    }

    [Theory, MemberData(nameof(StreamingTests.Everywhere), MemberType = typeof(StreamingTests))]
    public async Task A_stream_can_feed_a_bulk_load_into_its_own_table(Engine engine, Setting setting, bool async)
    {
        await using var store = await TestDatabase.Create(engine, Tables);
        await StreamingTests.In(engine, store, setting, db =>
            db.BulkInsertAsync(Loop(db.Set<Box>().Select(b => new Box { Id = b.Id + 10_000, ShelfId = b.ShelfId }), async)));
        Assert.Equal(5000, store.Db.Set<Box>().Count());
    }

    [Theory, Engines]
    public async Task A_row_lock_is_refused_outside_a_transaction(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Tables);
        await Assert.ThrowsAsync<InvalidOperationException>(() => store.Db.Set<Shelf>().ForUpdate().ToListAsync());
        Assert.Empty(store.Statements);
        Assert.Equal(10, await store.Db.TransactionAsync(async work => await work.Set<Shelf>().ForUpdate().AsAsyncEnumerable().CountAsync()));
    }

    private static IAsyncEnumerable<T> Loop<T>(IQueryable<T> query, bool async) => async ? query.AsAsyncEnumerable() : query.AsEnumerable().Select(item => item).ToAsyncEnumerable();

    public sealed class Shelf
    {
        public long Id { get; set; }
    }

    public sealed class Box
    {
        public long Id { get; set; }

        public long ShelfId { get; set; }

        public Ref<Shelf> Shelf { get; set; } = null!;
    }

    public sealed record Endless(long Id);
}
