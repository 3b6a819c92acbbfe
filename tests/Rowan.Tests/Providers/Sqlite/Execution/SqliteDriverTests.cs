using Microsoft.Data.Sqlite;
using Rowan.Core.Execution;
using Rowan.Sqlite.Execution;
using Rowan.Tests.Core.Execution;
using static Rowan.Tests.Core.Execution.Statements;

namespace Rowan.Tests.Providers.Sqlite.Execution;

public class SqliteDriverTests
{
    [Theory, InlineData(":memory:"), InlineData("Data Source=:memory:"), InlineData("Data Source=one;Mode=Memory"), InlineData("Data Source=shared;Mode=Memory;Cache=Shared")]
    public async Task Many_threads_share_one_database_in_memory(string connectionString)
    {
        await using var db = RowanDatabase.Create(o => o.UseSqlite(connectionString));
        await db.ExecuteScriptAsync("create table item (id bigint primary key)");
        await Task.WhenAll(Enumerable.Range(1, 200).Select(i => Task.Run(async () =>
        {
            await db.TransactionAsync(async work =>
            {
                await work.Add(i);
                await Task.Yield();
                await work.Add(-i);
            });
            Assert.Equal(0, await db.Stream(Ids).SumAsync());
        })));

        await using var connection = await db.OpenConnectionAsync();
        Assert.Equal(400L, connection.Scalar("select count(*) from item"));
    }

    [Theory, InlineData(true), InlineData(false)]
    public async Task During_a_large_transaction_others_read_what_is_committed(bool inMemory)
    {
        await using var store = await TestDatabase.Create(Engine.Sqlite);
        await using var db = RowanDatabase.Create(o => o.UseSqlite(inMemory ? ":memory:" : store.ConnectionString));
        await db.ExecuteScriptAsync(Items);
        await db.TransactionAsync(async work =>
        {
            await work.ExecuteScriptAsync("delete from item where id = 1; create table big as select zeroblob(8000000) as data");
            Assert.Equal([1, 2, 3], await db.Stream(Ids).ToListAsync());
            Assert.Null(await db.Session.ReadTable(null, "big", async: true, default));
            Assert.Equal([2, 3], await work.Numbers(Ids));
        });
        Assert.Equal([2, 3], await db.Numbers(Ids));
    }

    [Fact]
    public async Task Each_database_in_memory_is_its_own()
    {
        await using var one = RowanDatabase.Create(o => o.UseSqlite("Data Source=:memory:"));
        await using var two = RowanDatabase.Create(o => o.UseSqlite("Data Source=:memory:"));
        one.ExecuteScript(Items);
        two.ExecuteScript(Items);
        await foreach (var id in one.Stream(Ids))
        {
            await one.Add(id + 3);
        }

        Assert.Equal([1, 2, 3, 4, 5, 6], await one.Numbers(Ids));
        Assert.Equal([1, 2, 3], await two.Numbers(Ids));
    }

    [Theory, InlineData("delete"), InlineData("wal")]
    public async Task Every_acknowledged_insert_exists_and_the_journal_mode_stays(string mode)
    {
        await using var store = await TestDatabase.Create(Engine.Sqlite, $"pragma journal_mode = {mode}; create table item (id integer primary key)");
        await using var second = store.Open(_ => { });
        var keys = await Task.WhenAll(Enumerable.Range(0, 40).Select(i => Task.Run(async () =>
        {
            var db = i % 2 == 0 ? store.Db : second;
            var key = await db.Number("insert into item default values returning id", CommandTraits.Writes);
            Assert.Contains(key, await db.Numbers(Ids));
            return key;
        })));
        Assert.Equal(keys.Order(), await store.Db.Numbers(Ids));
        Assert.Equal(mode, await store.Db.Read("pragma journal_mode", default, store.Db.Get<string>).SingleAsync());
    }

    [Fact]
    public async Task A_busy_database_is_waited_for_until_the_token_or_the_timeout_ends_the_wait()
    {
        await using var store = await TestDatabase.Create(Engine.Sqlite, Items);
        await using var hasty = RowanDatabase.Create(o => o.UseSqlite(store.ConnectionString + ";Default Timeout=1"));
        await using var other = Connect(Engine.Sqlite, store.ConnectionString);
        other.Scalar("begin exclusive");

        Task[] waiting = [store.Db.Add(4), store.Db.Numbers(Ids), store.Db.Session.ReadTable(null, "item", async: true, default).AsTask()];
        using var cancel = new CancellationTokenSource(20);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => store.Db.Write("insert into item values (5)", cancel.Token));
        Assert.Equal(5, (await Assert.ThrowsAsync<SqliteException>(() => hasty.Add(6))).SqliteErrorCode);

        other.Scalar("commit");
        await Task.WhenAll(waiting);
        Assert.Equal([1, 2, 3, 4], await hasty.Numbers(Ids));
    }

    [Fact]
    public async Task A_full_database_surfaces_as_that_and_not_as_a_failed_rollback()
    {
        await using var store = await TestDatabase.Create(Engine.Sqlite, Items + "create table big (data blob)");
        var error = await Assert.ThrowsAsync<SqliteException>(() => store.Db.TransactionAsync(async work =>
        {
            await work.ExecuteScriptAsync("pragma max_page_count = 10");
            await work.Add(4);
            await work.TransactionAsync(inner => inner.Write("insert into big values (zeroblob(1000000))"));
        }));
        Assert.Equal(13, error.SqliteErrorCode);

        // The pragma went with its connection.
        await store.Db.Write("insert into big values (zeroblob(1000000))");
        Assert.Equal([1, 2, 3], await store.Db.Numbers(Ids));
    }

    [Fact]
    public async Task Rows_that_were_set_aside_come_back_exactly()
    {
        await using var store = await TestDatabase.Create(Engine.Sqlite, Items + """
            create table odd (v);
            insert into odd values (0), (null), (''), (x''), ('007'), ('a' || char(0) || 'ü'), (0.1), (1.0), (-9223372036854775808), (x'00ff');
            """);
        var undisturbed = await Read().ToListAsync();
        var disturbed = new List<string>();
        await foreach (var value in Read())
        {
            disturbed.Add(value);
            await store.Db.Add(100 + disturbed.Count);
        }

        Assert.Equal(undisturbed, disturbed);

        IAsyncEnumerable<string> Read() => store.Db.Read("select v as \"the \"\"v\"\"\" from odd", CommandTraits.Streams, row =>
        {
            var statement = ((Rowan.Sqlite.Values.SqliteRow)row).Statement;
            return $"{row.Name(0)} {SQLitePCL.raw.sqlite3_column_type(statement, 0)} {Convert.ToHexString(SQLitePCL.raw.sqlite3_column_blob(statement, 0))}";
        });
    }

    [Theory, InlineData(Setting.Pool), InlineData(Setting.Transaction), InlineData(Setting.GivenConnection)]
    public async Task Client_code_can_write_in_the_middle_of_a_row(Setting setting)
    {
        await using var store = await TestDatabase.Create(Engine.Sqlite, Items);
        await StreamingTests.In(Engine.Sqlite, store, setting, async db => Assert.Equal(
            [-1, -2, -3],
            await db.Read("select id, -id from item order by id", default, row =>
            {
                db.ExecuteScript($"insert into item values ({db.Get<long>(row) + 3})");
                return db.Get<long>(row, 1);
            }).ToListAsync()));
        Assert.Equal([1, 2, 3, 4, 5, 6], await store.Db.Numbers(Ids));
    }

    [Fact]
    public async Task Cancelling_a_lookup_leaves_the_stream_around_it_running()
    {
        await using var store = await TestDatabase.Create(Engine.Sqlite, Items);
        var seen = new List<long>();
        await store.Db.TransactionAsync(async work =>
        {
            await foreach (var id in work.Stream(Ids))
            {
                using var cancel = new CancellationTokenSource(10);
                await Assert.ThrowsAnyAsync<OperationCanceledException>(() => work.Numbers($"{Series(long.MaxValue)} where n < 0", default, cancel.Token));
                seen.Add(id);
            }
        });
        Assert.Equal([1, 2, 3], seen);
    }

    [Fact]
    public async Task A_row_lock_in_the_callers_deferred_transaction_takes_the_write_lock()
    {
        await using var store = await TestDatabase.Create(Engine.Sqlite, Items);
        await using var connection = (SqliteConnection)Connect(Engine.Sqlite, store.ConnectionString);
        await using var other = (SqliteConnection)Connect(Engine.Sqlite, store.ConnectionString);
        await using var transaction = connection.BeginTransaction(deferred: true);
        await using var work = store.Db.BeginWork(connection, transaction);

        Assert.Equal([1, 2, 3], await work.Numbers(Ids, CommandTraits.Locks));
        Assert.Equal(5, SQLitePCL.raw.sqlite3_exec(other.Handle, "begin immediate"));
    }

    [Fact]
    public async Task Prepared_statements_stay_bounded_and_leave_with_the_database()
    {
        await using var connection = (SqliteConnection)Connect(Engine.Sqlite, "Data Source=:memory:");
        connection.Handle!.enable_sqlite3_next_stmt(true);
        await using (var db = On(connection))
        {
            for (var i = 0; i < 3 * StatementCache.Capacity; i++)
            {
                Assert.Equal(i, await db.Number($"select {i}"));
            }

            Assert.Equal(StatementCache.Capacity, Prepared());
        }

        Assert.Equal(0, Prepared());

        int Prepared()
        {
            var count = 0;
            for (var statement = SQLitePCL.raw.sqlite3_next_stmt(connection.Handle, null); statement is not null; statement = SQLitePCL.raw.sqlite3_next_stmt(connection.Handle, statement))
            {
                count++;
            }

            return count;
        }
    }

    [Fact]
    public async Task A_given_connection_may_be_closed_and_opened_again()
    {
        await using var store = await TestDatabase.Create(Engine.Sqlite, Items);
        await using var connection = Connect(Engine.Sqlite, store.ConnectionString + ";Pooling=false");
        await using var db = On(connection);
        Assert.Equal([1, 2, 3], await db.Numbers(Ids));
        await connection.CloseAsync();
        await connection.OpenAsync();
        Assert.Equal([1, 2, 3], await db.Numbers(Ids));
    }
}
