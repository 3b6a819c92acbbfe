using static Rowan.Tests.Core.Writes.Press;

namespace Rowan.Tests.Core.Writes;

public sealed class BulkInsertTests
{
    [Theory, Engines]
    public async Task Rows_stream_from_either_kind_of_sequence_in_one_statement_with_progress(Engine engine)
    {
        await using var store = await Open(engine);
        var counts = new Counts();

        Assert.Equal(25_000, await store.Db.BulkInsertAsync(Logs(25_000).ToAsyncEnumerable(), counts));
        Assert.StartsWith(engine == Engine.Sqlite ? "INSERT" : "COPY", Assert.Single(store.Statements));
        Assert.Equal(3, store.Db.BulkInsert(Logs(3)));
        Assert.Equal(0, await store.Db.BulkInsertAsync(Logs(0)));

        Assert.Equal([10_000, 20_000, 25_000], counts);
        Assert.Equal("25003,24999", await store.Rows("select count(*), max(level) from log"));
    }

    [Theory, Engines]
    public async Task A_load_holds_no_row_and_may_be_given_one_object_again_and_again(Engine engine)
    {
        await using var store = await Open(engine);
        var (made, alive, reused) = (new List<WeakReference>(), -1, new Account());
        store.Db.BulkInsert(Logs(2_000).Select(log =>
        {
            made.Add(new(log));
            if (made.Count < 2_000) return log;
            GC.Collect();
            alive = made.Count(row => row.IsAlive);
            return log;
        }));
        store.Db.BulkInsert(Enumerable.Range(0, 2_000).Select(i =>
        {
            (reused.Owner, reused.Balance) = ($"owner {i}", i);
            return reused;
        }));

        Assert.InRange(alive, 1, 5);
        Assert.Equal("2000", await store.Rows("select count(distinct balance) from account"));
    }

    [Theory, Engines]
    public async Task A_failure_of_the_source_or_a_row_or_a_cancel_stores_nothing(Engine engine)
    {
        await using var store = await Open(engine);
        using var cancel = new CancellationTokenSource();
        IEnumerable<Log> Then(Func<Log> last) => Logs(5_000).Select(log => log.Level < 4_999 ? log : last());

        await Assert.ThrowsAsync<TimeoutException>(() => store.Db.BulkInsertAsync(Then(() => throw new TimeoutException())));
        Assert.Equal(ConstraintKind.NotNull, Assert.Throws<ConstraintViolationException>(() => store.Db.BulkInsert(Then(() => new(null!, 1)))).Kind);
        Assert.Throws<ValueConversionException>(() => store.Db.BulkInsert(Then(() => new("\uD800", 1))));
        Assert.Contains("Row 4999", Assert.Throws<ArgumentException>(() => store.Db.BulkInsert(Then(() => null!))).Message);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => store.Db.BulkInsertAsync(Then(Cancel), cancel.Token));

        Assert.Equal("0", await store.Rows("select count(*) from log"));
        Assert.Equal(1, store.Db.BulkInsert(Logs(1)));

        Log Cancel()
        {
            cancel.Cancel();
            return new("last", 0);
        }
    }

    [Theory, Engines]
    public async Task Keys_navigations_and_ignored_columns_hold_as_in_any_insert(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        store.Db.BulkInsert([new Author { Login = "a", Created = 1, Tags = ["x"] }, new Author { Id = 50, Login = "b", Prefs = new() }]);
        store.Db.BulkInsert([new Book { Title = "Four", Author = new() { Id = 50 } }, new Book { Title = "Five", AuthorId = 3 }]);

        Assert.Equal("3,1999,0; 50,1999,0", await store.Rows("select id, created, active from author where id > 2 order by id"));
        Assert.Equal("50; 3", await store.Rows("select author_id from book where id > 3 order by id"));
        Assert.Throws<InvalidOperationException>(() => store.Db.BulkInsert([new Book { Author = new() { Login = "new" } }]));
    }

    [Fact]
    public async Task A_sequence_is_drawn_from_for_each_row()
    {
        await using var store = await Open(Engine.PostgreSql, "create sequence levels start 7;", model => model.Entity<Log>().Property(l => l.Level).UseSequence("levels"));
        Assert.Equal(600, store.Db.BulkInsert(Enumerable.Repeat(new Log("a", 0), 600)));
        Assert.Equal("7,606", await store.Rows("select min(level), max(level) from log"));
    }

    [Theory, Engines]
    public async Task The_source_may_be_a_stream_of_the_same_table_with_look_ups_in_the_same_transaction(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        store.Db.BulkInsert(Logs(1_500));

        Assert.Equal(1_500, await store.Db.BulkInsertAsync(store.Db.Set<Log>().AsAsyncEnumerable()));
        await store.Db.TransactionAsync(async work =>
        {
            Assert.Equal(3_000, await work.BulkInsertAsync(work.Set<Log>().AsAsyncEnumerable()));
            Assert.Equal(3, work.BulkInsert(Logs(3).Select(log => log with { Message = work.Find<Author>(1)!.Login })));
        });

        Assert.Equal("6003", await store.Rows("select count(*) from log"));
    }

    private static IEnumerable<Log> Logs(int count) => Enumerable.Range(0, count).Select(i => new Log("row", i));

    private sealed class Counts : List<long>, IProgress<long>
    {
        public void Report(long value) => Add(value);
    }
}
