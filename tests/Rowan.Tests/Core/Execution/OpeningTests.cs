using System.Data;
using Microsoft.Data.Sqlite;
using Npgsql;
using static Rowan.Tests.Core.Execution.Statements;

namespace Rowan.Tests.Core.Execution;

public class OpeningTests
{
    [Fact]
    public void Options_that_name_no_database_are_refused() =>
        Assert.Contains("No database was named", Assert.Throws<InvalidOperationException>(() => RowanDatabase.Create(_ => { })).Message);

    [Theory, Engines("postgres://ann:hunter2@127.0.0.1/shop?sslmode=disable"), Engines("Pasword hunter2=x"), Engines("Password='hunter2")]
    public void A_bad_connection_string_is_refused_without_being_shown(Engine engine, string text)
    {
        var error = Assert.Throws<ArgumentException>(() => RowanDatabase.Create(o => _ = engine == Engine.Sqlite ? o.UseSqlite(text) : o.UsePostgreSql(text)));
        Assert.Contains("It should look like", error.Message);
        Assert.DoesNotContain("hunter2", error.ToString());
    }

    [Theory, Engines]
    public async Task A_connect_function_is_first_called_on_first_use(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Items);
        var calls = 0;
        await using var db = RowanDatabase.Create(o => _ = engine == Engine.Sqlite
            ? o.UseSqlite(() => Counted(new SqliteConnection(store.ConnectionString)))
            : o.UsePostgreSql(() => Counted(new NpgsqlConnection(store.ConnectionString))));
        Assert.Equal(0, calls);
        Assert.Equal([1, 2, 3], await db.Numbers(Ids));
        Assert.Equal(1, calls);

        T Counted<T>(T connection)
        {
            calls++;
            return connection;
        }
    }

    [Theory, Engines]
    public async Task Threads_take_turns_at_a_given_connection_which_stays_open(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Items);
        await using var connection = Connect(engine, store.ConnectionString);
        await using (var db = On(connection))
        {
            await Task.WhenAll(Enumerable.Range(10, 16).Select(i => Task.Run(async () =>
            {
                await db.TransactionAsync(work => work.Add(i));
                Assert.Contains(i, await db.Stream(Ids).ToListAsync());
            })));
        }

        Assert.Equal(ConnectionState.Open, connection.State);
        Assert.Equal(19L, connection.Scalar("select count(*) from item"));
    }

    [Theory, Engines]
    public async Task An_opened_connection_is_the_callers_to_dispose(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Items);
        await using var given = Connect(engine, store.ConnectionString);
        await using var borrowing = On(given);
        foreach (var db in new[] { store.Db, borrowing })
        {
            await using (var connection = await db.OpenConnectionAsync())
            {
                Assert.Equal(3L, connection.Scalar("select count(*) from item"));
            }

            Assert.Equal([1, 2, 3], await db.Numbers(Ids));
        }
    }

    [Theory, Engines]
    public async Task OnStatement_reports_the_users_statements_and_no_others(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Items);
        var seen = new List<StatementEvent>();
        await using var db = store.Open(o => o.OnStatement(seen.Add));

        await db.Session.ReadTable(null, "item", async: true, default);
        await db.Backend.Probe(default);
        await db.TransactionAsync(async work => await work.Stream(Ids).ToListAsync());
        await Assert.ThrowsAsync<ConstraintViolationException>(() => db.Add(1));

        Assert.Equal([Ids, "insert into item values (1)"], seen.Select(e => e.Sql));
        Assert.Null(seen[0].Error);
        Assert.IsType<ConstraintViolationException>(seen[1].Error);
        Assert.True(seen[0].Elapsed > TimeSpan.Zero);
        Assert.Matches(engine.Pick(@"\.db$", @"^[^:]+:\d+$"), seen[0].Server);
    }

    [Theory, Engines]
    public async Task A_disposed_context_says_so(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Items);
        var db = store.Open(_ => { });
        var work = db.BeginWork();
        work.Dispose();
        Assert.Equal("UnitOfWork", (await Assert.ThrowsAsync<ObjectDisposedException>(() => work.Numbers(Ids))).ObjectName);
        db.Dispose();
        db.Dispose();
        Assert.Equal("RowanDatabase", (await Assert.ThrowsAsync<ObjectDisposedException>(() => db.Numbers(Ids))).ObjectName);
    }

    [Theory, Engines]
    public async Task A_connection_of_the_other_engine_is_refused(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Items);
        using var other = engine.Pick<System.Data.Common.DbConnection>(new NpgsqlConnection(), new SqliteConnection());
        Assert.Contains(other.GetType().Name, Assert.Throws<ArgumentException>(() => store.Db.BeginWork(other)).Message);
    }
}
