using System.Data;
using Rowan.Core.Execution;
using static Rowan.Tests.Core.Execution.Statements;

namespace Rowan.Tests.Core.Execution;

public class TransactionTests
{
    private const string Deferred = Items + "create table part (item bigint references item (id) deferrable initially deferred);";

    [Theory, Engines]
    public async Task A_callback_commits_at_its_end_and_rolls_back_on_an_exception(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Items);
        Assert.Equal(1, await store.Db.TransactionAsync(async work =>
        {
            var added = await work.Add(4);
            Assert.Equal([1, 2, 3, 4], await work.Numbers(Ids));
            Assert.Equal([1, 2, 3], await store.Db.Numbers(Ids));
            return added;
        }));
        Assert.Throws<DivideByZeroException>(() => store.Db.Transaction(work =>
        {
            work.ExecuteScript("insert into item values (5)");
            throw new DivideByZeroException();
        }));
        Assert.Equal([1, 2, 3, 4], await store.Db.Numbers(Ids));
    }

    [Theory, Engines]
    public async Task Disposing_never_commits(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Items);
        await using (var work = store.Db.BeginWork())
        {
            using (work.BeginTransaction())
            {
                await work.Add(4);
            }

            await work.BeginTransactionAsync();
            await work.Add(5);
            var inner = await work.BeginTransactionAsync();
            await inner.CommitAsync();
        }

        await store.Db.Add(6);
        Assert.Equal([1, 2, 3, 6], await store.Db.Numbers(Ids));
    }

    [Theory, Engines]
    public async Task A_nested_transaction_is_a_savepoint_that_contains_a_failure(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Items);
        var undone = new List<string>();
        await store.Db.TransactionAsync(async work =>
        {
            await work.Add(4);
            work.Session.Transactions.OnRollback(() => undone.Add("outer"));
            await Assert.ThrowsAsync<ConstraintViolationException>(() => work.TransactionAsync(async inner =>
            {
                inner.Session.Transactions.OnRollback(() => undone.Add("first"));
                await inner.TransactionAsync(async innermost =>
                {
                    await innermost.Add(5);
                    innermost.Session.Transactions.OnRollback(() => undone.Add("second"));
                });
                await inner.Add(1);
            }));
            await work.TransactionAsync(inner => inner.Add(6));
        });
        Assert.Equal([1, 2, 3, 4, 6], await store.Db.Numbers(Ids));
        Assert.Equal(["second", "first"], undone);
    }

    [Theory, Engines]
    public async Task Ending_transactions_out_of_order_is_refused(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Items);
        await using var work = store.Db.BeginWork();
        var outer = work.BeginTransaction();
        var inner = work.BeginTransaction();
        Assert.Contains("still open", Assert.Throws<InvalidOperationException>(outer.Commit).Message);
        inner.Commit();
        Assert.Contains("already", Assert.Throws<InvalidOperationException>(inner.Commit).Message);
        Assert.Contains("has been committed", Assert.Throws<InvalidOperationException>(inner.Rollback).Message);
        outer.Rollback();
        Assert.Throws<InvalidOperationException>(outer.Commit);
    }

    [Theory, Engines]
    public async Task An_error_at_commit_is_thrown_and_nothing_is_stored(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Deferred);
        Func<Task>[] writes =
        [
            () => store.Db.Write("insert into part values (9)"),
            () => store.Db.Numbers("insert into part values (9) returning item", CommandTraits.Writes),
            () => store.Db.TransactionAsync(work => work.Write("insert into part values (9)")),
            async () =>
            {
                var rows = await store.Db.Session.Query(new("insert into part values (9), (9) returning item", [], CommandTraits.Writes), async: false, default);
                Assert.True(await rows.Next(async: false));
                await rows.Close(async: false);
            },
        ];
        foreach (var write in writes)
        {
            Assert.Equal(ConstraintKind.ForeignKey, (await Assert.ThrowsAsync<ConstraintViolationException>(write)).Kind);
        }

        await store.Db.Add(4);
        Assert.Equal(0, await store.Db.Number("select count(*) from part"));
    }

    [Theory, Engines]
    public async Task A_transaction_that_the_engine_gave_up_never_reports_a_commit(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Items);
        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => store.Db.TransactionAsync(async work =>
        {
            await work.Add(4);
            await Assert.ThrowsAsync<ConstraintViolationException>(() => work.Write($"insert {engine.Pick("or rollback", "")} into item values (1)"));
            await Assert.ThrowsAnyAsync<Exception>(() => work.Add(5));
        }));
        Assert.Contains("none of it is stored", error.Message);
        Assert.Equal([1, 2, 3], await store.Db.Numbers(Ids));
    }

    [Theory, Engines]
    public async Task Work_in_the_callers_transaction_ends_as_the_caller_decides(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Items);
        await using var connection = Connect(engine, store.ConnectionString);
        await using var transaction = await connection.BeginTransactionAsync();
        await using (var work = store.Db.BeginWork(connection, transaction))
        {
            await work.TransactionAsync(inner => inner.Add(4));
            await Assert.ThrowsAsync<ConstraintViolationException>(() => work.TransactionAsync(inner => inner.Add(4)));
        }

        Assert.Equal(4L, connection.Scalar("select count(*) from item"));
        await transaction.RollbackAsync();
        Assert.Equal([1, 2, 3], await store.Db.Numbers(Ids));
    }

    [Theory, Engines]
    public async Task The_catalog_shows_a_transaction_its_own_new_tables(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Items);
        await store.Db.TransactionAsync(async work =>
        {
            await work.ExecuteScriptAsync("create table fresh (id int)");
            Assert.NotNull(await work.Session.ReadTable(null, "fresh", async: true, default));
            Assert.Null(await store.Db.Session.ReadTable(null, "fresh", async: true, default));
        });
    }

    [Theory, Engines]
    public async Task Retries_make_concurrent_serializable_increments_all_count(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Items);
        var options = new RowanTransactionOptions { IsolationLevel = IsolationLevel.Serializable, Retries = 100 };
        await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => Task.Run(() => store.Db.TransactionAsync(
            async work =>
            {
                var last = await work.Number("select max(id) from item");
                await Task.Yield();
                await work.Write($"update item set id = {last + 1} where id >= 3");
            },
            options))));
        Assert.Equal([1, 2, 11], await store.Db.Numbers(Ids));
    }

    [Theory, Engines]
    public async Task Other_errors_are_not_retried_and_a_unit_of_work_cannot_retry(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Items);
        var options = new RowanTransactionOptions { Retries = 3 };
        await Assert.ThrowsAsync<ConstraintViolationException>(() => store.Db.TransactionAsync(work => work.Add(1), options));
        Assert.Single(store.Statements);
        await using var work = store.Db.BeginWork();
        await Assert.ThrowsAsync<InvalidOperationException>(() => work.TransactionAsync(inner => inner.Add(4), options));
    }

    [Fact]
    public void The_synchronous_form_refuses_an_asynchronous_callback_that_got_past_the_compiler()
    {
        using var db = RowanDatabase.Create(o => o.UseSqlite(":memory:"));
        Action<UnitOfWork> asyncVoid = async _ => await Task.Yield();
        Assert.Throws<ArgumentException>(() => db.Transaction(asyncVoid));
        Assert.Throws<ArgumentException>(() => db.Transaction(_ => default(ValueTask<int>)));
    }

    [Theory, Engines]
    public async Task Row_locks_need_a_transaction(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Items);
        await using var connection = Connect(engine, store.ConnectionString);
        await using var borrowing = store.Db.BeginWork(connection);
        foreach (var db in new DataContext[] { store.Db, borrowing })
        {
            Assert.Contains("needs a transaction", (await Assert.ThrowsAsync<InvalidOperationException>(() => db.Numbers(Ids, CommandTraits.Locks))).Message);
            Assert.Equal([1, 2, 3], await db.TransactionAsync(work => work.Numbers(Ids, CommandTraits.Locks)));
        }
    }

    [Theory, Engines]
    public async Task A_batch_tells_each_commands_rows_and_count(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Items);
        string[] batch =
        [
            "INSERT INTO item VALUES (4), (5)",
            "UPDATE item SET id = 0 WHERE id = 9 RETURNING id",
            "INSERT INTO item VALUES (6) RETURNING id",
            "SELECT id FROM item WHERE id = 9",
            "DELETE FROM item WHERE id = 1",
            "SELECT max(id) FROM item",
            "DELETE FROM item WHERE id = 2 RETURNING id",
            "DELETE FROM item WHERE id = 9",
        ];
        var heard = new List<string>();
        await store.Db.Session.Batch(
            [.. batch.Select(sql => new Command(sql, [], CommandTraits.Writes))],
            (i, row) => heard.Add($"{i} row {store.Db.Get<long>(row)}"),
            (i, count) => heard.Add($"{i}: {count}"),
            async: true,
            default);
        Assert.Equal(["0: 2", "1: 0", "2 row 6", "2: 1", "3: 0", "4: 1", "5 row 6", "5: 0", "6 row 2", "6: 1", "7: 0"], heard);
        Assert.Equal(batch, store.Statements);
    }
}
