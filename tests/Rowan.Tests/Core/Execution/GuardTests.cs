using Rowan.Core.Execution;
using static Rowan.Tests.Core.Execution.Statements;

namespace Rowan.Tests.Core.Execution;

public class GuardTests
{
    private const CommandTraits WholeRaw = CommandTraits.Raw | CommandTraits.OnPrimary;

    [Theory]
    [Engines("insert into item values (1)", ConstraintKind.Unique)]
    [Engines("insert into part values (1, 5)", ConstraintKind.Unique)]
    [Engines("insert into part values (9, 1)", ConstraintKind.ForeignKey)]
    [Engines("delete from item", ConstraintKind.ForeignKey)]
    [Engines("insert into part values (1, null)", ConstraintKind.NotNull)]
    [Engines("insert into part values (1, -1)", ConstraintKind.Check)]
    public async Task A_broken_constraint_has_the_same_kind_on_both_engines(Engine engine, string sql, ConstraintKind kind)
    {
        await using var store = await TestDatabase.Create(
            engine, Items + "create table part (item bigint references item (id) on delete restrict, size int not null unique check (size > 0)); insert into part values (1, 5);");
        Assert.Equal(kind, (await Assert.ThrowsAsync<ConstraintViolationException>(() => store.Db.Write(sql))).Kind);
        Assert.Equal(kind, (await Assert.ThrowsAsync<ConstraintViolationException>(() => store.Db.Numbers(sql + " returning 1", CommandTraits.Writes))).Kind);
        Assert.Equal(kind, Assert.Throws<ConstraintViolationException>(() => store.Db.ExecuteScript(sql)).Kind);
    }

    [Theory, MemberData(nameof(StreamingTests.Everywhere), MemberType = typeof(StreamingTests))]
    public async Task A_read_only_database_refuses_writes_that_hide_in_a_raw_query(Engine engine, Setting setting, bool streams)
    {
        await using var store = await TestDatabase.Create(engine, Items);
        await using var connection = Connect(engine, store.ConnectionString);
        await using var db = setting == Setting.GivenConnection ? On(connection, o => o.ReadOnly()) : store.Open(o => o.ReadOnly());
        await using var given = setting == Setting.GivenTransaction ? await connection.BeginTransactionAsync() : null;
        await using var work = given is null ? db.BeginWork() : db.BeginWork(connection, given);
        await using var own = setting == Setting.Transaction ? await work.BeginTransactionAsync() : null;
        var traits = WholeRaw | (streams ? CommandTraits.Streams : default);

        Assert.Equal([1, 2, 3], await work.Numbers(Ids, traits));
        await Assert.ThrowsAsync<ReadOnlyException>(() => work.Add(4));
        await Assert.ThrowsAsync<ReadOnlyException>(() => work.ExecuteScriptAsync("drop table item"));
        await Assert.ThrowsAsync<ReadOnlyException>(() => work.Numbers("delete from item returning id", traits));

        // The caller's own connection is as writable as it was.
        Assert.Equal(3L, connection.Scalar("select count(*) from item"));
        await (own?.RollbackAsync() ?? Task.CompletedTask);
        Assert.Equal(4L, connection.Scalar("insert into item values (4) returning id"));
    }

    [Theory, Engines]
    public async Task A_unit_of_work_refuses_a_second_thread_and_then_works_on(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Items);
        await using var work = store.Db.BeginWork();
        var rows = await work.Session.Query(new(Ids, []), async: true, default);
        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => Task.Run(() => work.Numbers(Ids)));
        Assert.Contains("two threads", error.Message);
        await rows.Close(async: true);

        var entered = new TaskCompletionSource();
        var finish = new TaskCompletionSource();
        var saving = work.TransactionAsync(async inner =>
        {
            await inner.Add(4);
            entered.SetResult();
            await finish.Task;
        });
        await entered.Task;
        await Assert.ThrowsAsync<InvalidOperationException>(() => work.Add(5));
        finish.SetResult();
        await saving;
        Assert.Equal([1, 2, 3, 4], await work.Numbers(Ids));
    }

    [Theory, Engines]
    public async Task A_recording_catches_every_context_in_its_flow_and_no_other(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Items);
        var recorded = new TaskCompletionSource();
        var outsider = Task.Run(async () =>
        {
            await recorded.Task;
            await store.Db.Add(9);
        });

        var commands = await Recording.Of(async () =>
        {
            await store.Db.TransactionAsync(work => work.Add(4));
            recorded.SetResult();
            await outsider;
            await Task.Run(() => store.Db.Add(5));
            await store.Db.Numbers(Ids);
            await store.Db.Add(6);
        });

        Assert.Equal(["insert into item values (4)", "insert into item values (5)", Ids], commands.Select(command => command.Sql));
        Assert.Equal([1, 2, 3, 9], await store.Db.Numbers(Ids));
    }
}
