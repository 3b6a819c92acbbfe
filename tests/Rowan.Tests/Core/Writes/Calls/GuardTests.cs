using Microsoft.Data.Sqlite;
using static Rowan.Tests.Core.Writes.Press;

namespace Rowan.Tests.Core.Writes;

public sealed class GuardTests
{
    private static readonly Action<DataContext, Tag>[] Writes =
    [
        (db, tag) => db.Insert(tag), (db, tag) => db.InsertMany([tag]), (db, tag) => db.BulkInsert([tag]), (db, tag) => db.Update(tag), (db, tag) => db.Save(tag),
        (db, tag) => db.Upsert(tag), (db, tag) => db.Copy(tag), (db, tag) => db.Delete(tag),
        (db, tag) => db.Set<Tag>().AllRows().ExecuteDelete(), (db, tag) => db.Set<Tag>().AllRows().ExecuteUpdate(u => u.Set(t => t.Label, tag.Label)),
        (db, tag) => db.Transaction(work => work.Add(tag)),
    ];

    [Theory, Engines]
    public async Task A_read_only_class_or_database_refuses_every_write(Engine engine)
    {
        await using var store = await Open(engine, "insert into tag (label) values ('old');", model => model.Entity<Tag>().ReadOnly());
        var readOnly = store.Open(options => options.ReadOnly().UseModel(Map));
        foreach (var db in new[] { store.Db, readOnly })
        {
            Assert.All(Writes, write => Assert.Throws<ReadOnlyException>(() => write(db, new() { Id = 1, Label = "new" })));
            Assert.Throws<ReadOnlyException>(() => db.GetOrCreate(t => t.Id == 2, () => new Tag()));
            Assert.Throws<ReadOnlyException>(() => db.Transaction(work => work.Find<Tag>(1)!.Label = "new"));
            Assert.Equal("old", db.Reload(new Tag { Id = 1 }).Label);
        }

        Assert.Throws<ReadOnlyException>(() => readOnly.Execute($"delete from tag"));
    }

    [Theory, Engines]
    public async Task A_preview_of_any_write_runs_nothing_even_through_the_outer_context(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        var tag = new Tag { Id = 2, Label = "changed" };

        Assert.All(Writes, write => Assert.Contains("\"tag\"", Assert.Single(store.Db.Preview(_ => write(store.Db, tag))).Sql));

        Assert.Empty(store.Statements);
        Assert.Equal("1,old; 2,new", await store.Rows("select * from tag order by id"));
    }

    [Theory, Engines]
    public async Task A_preview_shows_parameters_and_stops_where_a_result_is_needed(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        var (account, tag) = (new Account { Id = 1, Owner = "ann", Balance = 5, Version = 1 }, new Tag());

        var planned = await store.Db.PreviewAsync(async db =>
        {
            await db.UpdateAsync(account);
            await db.ExecuteAsync($"delete from log where level = {3}");
            await db.InsertAsync(tag);
            await db.DeleteAsync(account);
        });

        Assert.Equal(["UPDATE", "delete", "INSERT"], planned.Select(statement => statement.Sql[..6]));
        Assert.Equal(["ann", 5, 2, 1, 1], planned[0].Parameters);
        Assert.Equal((1, 0), (account.Version, tag.Id));
        Assert.StartsWith("SELECT", Assert.Single(store.Db.Preview(db => db.Set<Tag>().ToList().ForEach(db.Delete))).Sql);
        Action<RowanDatabase> hidden = async db => await db.DeleteAsync(account);
        Assert.Throws<ArgumentException>(() => store.Db.Preview(hidden));
    }

    [Theory, Engines]
    public async Task A_previewed_save_leaves_the_unit_of_work_as_it_was(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        await using var work = store.Db.BeginWork();
        var (account, unused) = (work.Find<Account>(1)!, work.Find<Tag>(2)!);
        account.Balance = 0;

        var planned = work.Preview(w =>
        {
            w.Remove(unused);
            w.SaveChanges();
        });

        Assert.Equal(["DELETE", "UPDATE"], planned.Select(statement => statement.Sql[..6]));
        Assert.Equal((1, true, false), (account.Version, work.IsDirty(account), work.IsDirty(unused)));
        Assert.Equal(1, work.SaveChanges());
    }

    [Theory, Engines]
    public async Task A_value_that_would_be_cut_or_rounded_is_refused_on_every_path(Engine engine)
    {
        await using var store = await Open(engine, "create table sample (id KEY, price numeric(10, 2), code varchar(3), ratio float8, big bigint); insert into sample (price, code, ratio, big) values (0, '', 0, 0);");
        var fine = new Sample(1, 0, "", 0, 0);
        Sample[] misfits =
        [
            fine with { Price = 12345678901234567890.123m }, fine with { Big = ulong.MaxValue }, fine with { Code = "\uD800" }, fine with { Code = null! },
            .. engine == Engine.Sqlite ? [fine with { Ratio = double.NaN }] : new[] { fine with { Price = 0.001m }, fine with { Code = "abc " }, fine with { Code = "\0" } },
        ];
        Action<DataContext, Sample>[] paths =
        [
            (db, s) => db.Insert(s), (db, s) => db.InsertMany([s]), (db, s) => db.BulkInsert([s]), (db, s) => db.Update(s), (db, s) => db.Save(s), (db, s) => db.Upsert(s),
            (db, s) => db.Transaction(work => work.MarkDirty(s)),
            (db, s) => db.Set<Sample>().AllRows().ExecuteUpdate(u => u.Set(x => x.Price, s.Price).Set(x => x.Code, s.Code).Set(x => x.Ratio, s.Ratio).Set(x => x.Big, s.Big)),
        ];

        Assert.All(misfits, misfit => Assert.All(paths, path => Assert.Contains("of table 'sample'", Assert.Throws<ValueConversionException>(() => path(store.Db, misfit)).Message)));
        Assert.Equal([fine], store.Db.Set<Sample>());
    }

    [Theory, Engines]
    public async Task A_script_whose_second_statement_fails_throws(Engine engine)
    {
        await using var store = await Open(engine);
        await Assert.ThrowsAsync<ConstraintViolationException>(() => store.Db.ExecuteScriptAsync("insert into log values ('a', 1); insert into log values (null, 2);"));
    }

    [Fact]
    public async Task A_full_database_is_reported_as_that_by_every_batch()
    {
        await using var store = await Open(Engine.Sqlite);
        await using var connection = await store.Connect();
        await using var work = store.Db.BeginWork(connection);
        work.ExecuteScript("pragma max_page_count = 30");
        var logs = Enumerable.Range(0, 2_000).Select(i => new Log(new('x', 500), i)).ToList();
        work.AddRange(logs);

        Action[] batches = [() => work.InsertMany(logs), () => work.BulkInsert(logs), () => work.SaveChanges()];
        Assert.All(batches, batch => Assert.Contains("full", Assert.Throws<SqliteException>(batch).Message));
        Assert.Equal("0", await store.Rows("select count(*) from log"));
    }

    private sealed record Sample(int Id, decimal Price, string Code, double Ratio, ulong Big);
}
