using System.Data.Common;
using Rowan.Core.Execution;
using static Rowan.Tests.Core.Execution.Statements;

namespace Rowan.Tests.Core.Execution;

public enum Setting
{
    Pool,
    Transaction,
    GivenConnection,
    GivenTransaction,
}

public class StreamingTests
{
    private const long Endless = 1_000_000_000_000;
    private static readonly string Thousand = $"create table item (id bigint primary key); insert into item {Series(1000)};";

    public static MatrixTheoryData<Engine, Setting, bool> Everywhere => new(Enum.GetValues<Engine>(), Enum.GetValues<Setting>(), [true, false]);

    [Theory, MemberData(nameof(Everywhere))]
    public async Task Leaving_an_endless_stream_frees_the_connection_and_keeps_the_transaction(Engine engine, Setting setting, bool async)
    {
        await using var store = await TestDatabase.Create(engine, Items);
        await In(engine, store, setting, async db =>
        {
            await db.Add(4);
            Assert.Equal(1, await db.Stream(Series(Endless), async).FirstAsync());
            await db.Add(5);
        });
        Assert.Equal([1, 2, 3, 4, 5], await store.Db.Numbers(Ids));
    }

    [Theory, MemberData(nameof(Everywhere))]
    public async Task Writes_and_lookups_inside_a_loop_neither_deadlock_nor_feed_it(Engine engine, Setting setting, bool async)
    {
        await using var store = await TestDatabase.Create(engine, Thousand);
        var seen = new List<long>();
        await In(engine, store, setting, async db =>
        {
            await foreach (var id in db.Stream(Ids, async))
            {
                seen.Add(id);
                if (id % 97 == 0)
                {
                    await db.Add(id + 1000);
                    Assert.Equal(id + 1000, await db.Number("select max(id) from item"));
                    Assert.Equal([1, 2], await db.Stream(Ids, async).Take(2).ToListAsync());
                }
            }
        });
        Assert.Equal(Enumerable.Range(1, 1000).Select(i => (long)i), seen);
        Assert.Equal(1010, await store.Db.Number("select count(*) from item"));
    }

    [Theory, MemberData(nameof(Everywhere))]
    public async Task Cancelling_between_rows_ends_the_stream_and_keeps_the_transaction(Engine engine, Setting setting, bool async)
    {
        await using var store = await TestDatabase.Create(engine, Items);
        await In(engine, store, setting, async db =>
        {
            using var cancel = new CancellationTokenSource();
            await Assert.ThrowsAnyAsync<OperationCanceledException>(async () =>
            {
                await foreach (var _ in db.Stream(Series(Endless), async, cancel.Token))
                {
                    await cancel.CancelAsync();
                }
            });
            await db.Add(4);
        });
        Assert.Equal([1, 2, 3, 4], await store.Db.Numbers(Ids));
    }

    [Theory, Engines(true), Engines(false)]
    public async Task Cancelling_stops_a_scan_that_yields_no_row(Engine engine, bool streams)
    {
        await using var store = await TestDatabase.Create(engine, Items);
        using var cancel = new CancellationTokenSource(50);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => store.Db.Numbers($"{Series(Endless)} where n < 0", streams ? CommandTraits.Streams : default, cancel.Token));
        Assert.Equal([1, 2, 3], await store.Db.Numbers(Ids));
    }

    [Theory, MemberData(nameof(Everywhere))]
    public async Task A_stream_that_fails_half_way_throws(Engine engine, Setting setting, bool async)
    {
        await using var store = await TestDatabase.Create(engine, Thousand);
        var failing = $"select case when id < 900 then id else {engine.Pick("abs(-9223372036854775807 - 1 + id * 0)", "1 / (id - id)")} end from item";
        await Assert.ThrowsAnyAsync<DbException>(() => In(engine, store, setting, async db =>
        {
            await foreach (var id in db.Stream(failing, async))
            {
                await db.Write($"delete from item where id = -{id}");
            }
        }));
        Assert.Equal(1000, await store.Db.Number("select count(*) from item"));
    }

    [Theory, Engines]
    public async Task A_transaction_can_begin_and_commit_inside_a_loop(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Items);
        await using var work = store.Db.BeginWork();
        await foreach (var id in work.Stream(Ids))
        {
            await work.TransactionAsync(inner => inner.Add(id + 3));
            Assert.Equal(id + 3, await store.Db.Number("select count(*) from item"));
        }

        Assert.Equal([1, 2, 3, 4, 5, 6], await store.Db.Numbers(Ids));
    }

    [Theory, Engines]
    public async Task A_stream_that_outlives_its_transaction_throws(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Thousand);
        await using var work = store.Db.BeginWork();
        await using var transaction = await work.BeginTransactionAsync();
        await using var stream = work.Stream(Ids).GetAsyncEnumerator();
        Assert.True(await stream.MoveNextAsync());
        await transaction.CommitAsync();

        var error = await Assert.ThrowsAsync<InvalidOperationException>(async () =>
        {
            while (await stream.MoveNextAsync())
            {
                Assert.InRange(stream.Current, 2, 999);
            }
        });
        Assert.Contains("transaction that has ended", error.Message);
    }

    [Theory, Engines]
    public async Task Streams_on_other_threads_keep_their_snapshots_while_writers_commit(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Thousand);
        var readers = Enumerable.Range(0, 4).Select(_ => Task.Run(async () =>
        {
            for (var round = 0; round < 10; round++)
            {
                var ids = new List<long>();
                await foreach (var id in store.Db.Stream(Ids))
                {
                    ids.Add(id);
                    await (id % 100 == 0 ? Task.Delay(1) : Task.CompletedTask);
                }

                // Each write adds a pair of rows that sum to zero, one at either end of the scan.
                Assert.Equal(500_500, ids.Sum());
            }
        }));
        var writers = Enumerable.Range(2000, 30).Select(i => Task.Run(() => store.Db.Write($"insert into item values (-{i}), ({i})")));
        await Task.WhenAll([.. readers, .. writers]);
        Assert.Equal(1060, await store.Db.Number("select count(*) from item"));
    }

    /// <summary>Runs the body on a context in that setting, and commits.</summary>
    internal static async Task In(Engine engine, TestDatabase store, Setting setting, Func<DataContext, Task> body)
    {
        if (setting is Setting.Pool or Setting.Transaction)
        {
            await (setting == Setting.Pool ? body(store.Db) : store.Db.TransactionAsync(body));
            return;
        }

        await using var connection = Connect(engine, store.ConnectionString);
        await using var transaction = setting == Setting.GivenTransaction ? await connection.BeginTransactionAsync() : null;
        await using (DataContext db = transaction is null ? On(connection) : store.Db.BeginWork(connection, transaction))
        {
            await body(db);
        }

        await (transaction?.CommitAsync() ?? Task.CompletedTask);
    }
}
