using System.Data;
using Npgsql;
using Rowan.Core.Execution;
using Rowan.Tests.Core.Execution;
using static Rowan.Tests.Core.Execution.Statements;

namespace Rowan.Tests.Providers.PostgreSql.Execution;

public class PostgresDriverTests
{
    private const string PreparedCount = "select count(*) from pg_prepared_statements";
    private const string Backend = "select pg_backend_pid()::bigint";

    [Theory]
    [InlineData("set search_path = pg_catalog", "current_setting('search_path')")]
    [InlineData("set role pg_monitor", "current_user::text")]
    [InlineData("create temp table item (id int)", "(select count(*) from item)::text")]
    [InlineData("select pg_advisory_lock(7)", "(select count(*) from pg_locks where locktype = 'advisory' and pid = pg_backend_pid())::text")]
    public async Task What_raw_sql_leaves_on_a_connection_never_reaches_its_next_user(string change, string state)
    {
        await using var store = await TestDatabase.Create(Engine.PostgreSql, Items);
        await using var db = OneConnection(store);
        var (before, backend) = (await State(), await db.Number(Backend));
        Func<Task>[] ways =
        [
            () => db.ExecuteScriptAsync(change),
            () => db.TransactionAsync(work => work.ExecuteScriptAsync(change)),
            async () => await db.Read(change, CommandTraits.Raw | CommandTraits.OnPrimary, _ => 0).ToListAsync(),
            async () =>
            {
                await using var connection = await db.OpenConnectionAsync();
                connection.Scalar(change);
            },
        ];
        foreach (var way in ways)
        {
            await way();
            Assert.Equal(before, await State());
        }

        await using var next = await db.OpenConnectionAsync();
        Assert.Equal(before, next.Scalar($"select {state}"));
        Assert.Equal(backend, await db.Number(Backend));
        Assert.True(await db.Number(PreparedCount) > 0);

        async Task<string> State() => await db.Read($"select {state}", default, db.Get<string>).SingleAsync();
    }

    [Fact]
    public async Task Prepared_statements_stay_bounded()
    {
        await using var store = await TestDatabase.Create(Engine.PostgreSql, Items);
        await using var db = OneConnection(store);
        for (var i = 0; i < 900; i++)
        {
            await db.Number($"select {i / 3}::bigint");
        }

        Assert.InRange(await db.Number(PreparedCount), 200, 256);
    }

    [Fact]
    public async Task A_data_source_is_used_as_it_is_and_stays_the_callers()
    {
        await using var store = await TestDatabase.Create(Engine.PostgreSql, Items);
        await using var source = NpgsqlDataSource.Create(store.ConnectionString + ";Maximum Pool Size=1");
        await using (var db = RowanDatabase.Create(o => o.UsePostgreSql(source)))
        await using (var viaFunction = RowanDatabase.Create(o => o.UsePostgreSql(source.OpenConnectionAsync)))
        {
            for (var i = 0; i < 5; i++)
            {
                Assert.Equal(0, await db.Number(PreparedCount));
                Assert.Equal([1, 2, 3], await viaFunction.Numbers(Ids));
            }
        }

        await using var connection = await source.OpenConnectionAsync();
        Assert.Equal(3L, connection.Scalar("select count(*) from item"));
    }

    [Fact]
    public async Task No_failure_or_cancellation_leaks_the_only_connection()
    {
        await using var store = await TestDatabase.Create(Engine.PostgreSql, Items);
        await using var db = OneConnection(store);
        Func<CancellationToken, Task>[] failures =
        [
            token => db.Numbers("select 1 from pg_sleep(60)", default, token),
            token => db.Write("select 1 from pg_sleep(60)", token),
            token => db.Numbers(Series(long.MaxValue), default, token),
            token => db.TransactionAsync(work => work.Stream("select 1 from pg_sleep(60)", async: true, token).ToListAsync(default).AsTask(), token),
            token => db.Numbers("select * from missing", default, token),
            _ => db.Numbers($"select 1 / (n - 5000) from ({Series(9000)}) s", default, default),
            _ => db.Read(Ids, CommandTraits.Streams, Fail, async: true, default).ToListAsync(default).AsTask(),
            _ => db.Write("select pg_terminate_backend(pg_backend_pid())", default),
            _ => db.TransactionAsync(work => work.Write("select pg_terminate_backend(pg_backend_pid())", default), CancellationToken.None),
        ];
        foreach (var failure in failures)
        {
            using var cancel = new CancellationTokenSource(40);
            await Assert.ThrowsAnyAsync<Exception>(() => failure(cancel.Token));
            Assert.Equal([1, 2, 3], await db.Numbers(Ids));
        }

        static int Fail(Row row) => throw new FormatException();
    }

    [Fact]
    public async Task A_read_on_a_dead_connection_is_sent_again_and_a_write_is_not()
    {
        await using var store = await TestDatabase.Create(Engine.PostgreSql, Items);
        await using var db = OneConnection(store);
        await Kill();
        Assert.Equal([1, 2, 3], await db.Numbers(Ids));
        await Kill();
        await Assert.ThrowsAnyAsync<NpgsqlException>(() => db.Numbers("insert into item values (4) returning id", CommandTraits.Writes));
        Assert.Equal([1, 2, 3], await db.Numbers(Ids));

        async Task Kill() => await store.Db.Write($"select pg_terminate_backend({await db.Number(Backend)}, 5000)");
    }

    [Fact]
    public async Task The_isolation_level_reaches_the_server()
    {
        await using var store = await TestDatabase.Create(Engine.PostgreSql, Items);
        Assert.Equal("repeatable read", await store.Db.TransactionAsync(
            async work => await work.Read("show transaction_isolation", default, work.Get<string>).SingleAsync(), IsolationLevel.RepeatableRead));
    }

    [Fact]
    public async Task The_owners_statement_cannot_slip_into_a_streams_hidden_transaction()
    {
        await using var store = await TestDatabase.Create(Engine.PostgreSql, Items);
        await using var connection = Connect(Engine.PostgreSql, store.ConnectionString);
        await using var db = On(connection);
        await foreach (var _ in db.Stream(Series(100)).Take(1))
        {
            Assert.Throws<NpgsqlOperationInProgressException>(() => connection.Scalar("insert into item values (4)"));
        }

        Assert.Equal(0L, connection.Scalar("select count(*) from pg_cursors where name like 'rowan%'"));
    }

    [Fact]
    public async Task A_dump_runs_with_its_routine_bodies_escapes_and_copy_data()
    {
        await using var store = await TestDatabase.Create(Engine.PostgreSql, Items);
        await store.Db.ExecuteScriptAsync("""
            \restrict abc
            /* outer /* inner; */ still; */
            create type mood as enum ('sad');
            alter type mood add value 'glad';
            create table note (a$b text, mood mood default 'glad');
            create function size(n bigint) returns bigint language sql
            begin atomic
              insert into item values (case when n > 0 then n end);
              select case when n > 0 then n else 0 end;
            end;
            create function plus(bigint) returns bigint language sql as $$ select $1 + 1; $$;
            create rule r as on delete to note do also (select 1; select 2);
            create index concurrently on note (a$b);
            insert into note values (E'it\'s;\\'), ($x$ $$; $x$);
            COPY item (id) FROM stdin;
            20
            21
            \.
            select size(plus(29));
            \unrestrict abc
            """);
        Assert.Equal([1, 2, 3, 20, 21, 30], await store.Db.Numbers(Ids));
        Assert.Equal(["it's;\\", " $$; "], await store.Db.Read("select a$b from note", default, store.Db.Get<string>).ToListAsync());
    }

    private static RowanDatabase OneConnection(TestDatabase store) =>
        RowanDatabase.Create(o => o.UsePostgreSql(store.ConnectionString + ";Maximum Pool Size=1;Timeout=5"));
}
