using System.Data.Common;
using Rowan.Core.Execution;
using static Rowan.Tests.Core.Execution.Statements;

namespace Rowan.Tests.Core.Execution;

public class ScriptTests
{
    [Theory, Engines]
    public async Task A_script_runs_as_it_was_saved(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Items);
        var trigger = engine.Pick(
            "create trigger twice after insert on \"a;b\" begin insert into item values (10); insert into item values (11); end;",
            """
            create function twice() returns trigger language plpgsql as $body$ begin insert into item values (10); insert into item values (11); return new; end; $body$;
            create trigger twice after insert on "a;b" for each row execute function twice();
            """);
        var script = $"""
            -- It's a comment; with a quote.
            create table "a;b" (text text); /* and; another */;;
            {trigger}
            begin;
            insert into "a;b" values ('größe; -- it''s @name :x $1 ?');
            commit;
            select * from item -- no last semicolon
            """;
        await store.Db.ExecuteScriptAsync("\uFEFF" + script.ReplaceLineEndings("\r\n"));

        Assert.Equal([1, 2, 3, 10, 11], await store.Db.Numbers(Ids));
        Assert.Equal(["größe; -- it's @name :x $1 ?"], await store.Db.Read("select * from \"a;b\"", default, store.Db.Get<string>).ToListAsync());
    }

    [Theory, Engines(""), Engines(" -- nothing\n ; /* at all */")]
    public async Task An_empty_script_does_nothing(Engine engine, string script)
    {
        await using var store = await TestDatabase.Create(engine, Items);
        store.Db.ExecuteScript(script);
        Assert.Equal([1, 2, 3], await store.Db.Numbers(Ids));
    }

    [Theory, Engines]
    public async Task A_script_stops_at_the_statement_that_fails(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Items);
        await Assert.ThrowsAnyAsync<DbException>(() => store.Db.ExecuteScriptAsync("insert into item values (4); select * from missing; insert into item values (5)"));
        await Assert.ThrowsAnyAsync<DbException>(() => store.Db.ExecuteScriptAsync("begin; insert into item values (6); select * from missing; commit"));
        await Assert.ThrowsAnyAsync<DbException>(() => store.Db.TransactionAsync(work => work.ExecuteScriptAsync("insert into item values (7); select * from missing")));
        Assert.Equal([1, 2, 3, 4], await store.Db.Numbers(Ids));
    }

    [Theory, Engines]
    public async Task A_script_can_neither_leave_a_transaction_open_nor_end_one_of_Rowans(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Items);
        var open = await Assert.ThrowsAsync<InvalidOperationException>(() => store.Db.ExecuteScriptAsync("begin; insert into item values (4);"));
        Assert.Contains("did not end it", open.Message);
        var ended = await Assert.ThrowsAsync<InvalidOperationException>(() => store.Db.TransactionAsync(work => work.ExecuteScriptAsync("insert into item values (5); commit;")));
        Assert.Contains("COMMIT", ended.Message);
        Assert.Equal([1, 2, 3], await store.Db.Numbers(Ids));
    }

    [Theory, Engines]
    public async Task A_script_with_a_nul_character_is_refused_whole(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Items);
        await Assert.ThrowsAsync<ArgumentException>(() => store.Db.ExecuteScriptAsync("delete from item\0 where id = 1"));
        Assert.Equal([1, 2, 3], await store.Db.Numbers(Ids));
    }

    [Theory, Engines]
    public async Task Several_statements_in_one_raw_command_are_atomic_and_add_up(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Items);
        Assert.Equal(3, await Raw("insert into item values (4); delete from item where id < 3"));
        await Assert.ThrowsAsync<ConstraintViolationException>(() => Raw("insert into item values (5); insert into item values (3)"));
        Assert.Equal(0, await Raw("vacuum"));
        Assert.Equal([3, 4], await store.Db.Numbers(Ids));

        Task<long> Raw(string sql) => store.Db.Session.Execute(new(sql, [], CommandTraits.Raw | CommandTraits.Writes), async: true, default).AsTask();
    }

    [Theory, Engines]
    public async Task A_prepared_query_follows_a_table_that_another_program_changed(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Items);
        await using var other = Connect(engine, store.ConnectionString);
        for (var columns = 1; columns < 4; columns++)
        {
            for (var i = 0; i < 3; i++)
            {
                Assert.Equal(columns, await store.Db.Read("select * from item", default, row => row.Count).FirstAsync());
            }

            other.Scalar($"alter table item add column c{columns} int");
        }
    }
}
