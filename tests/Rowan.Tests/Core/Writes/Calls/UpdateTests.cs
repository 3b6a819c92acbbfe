using static Rowan.Tests.Core.Writes.Press;

namespace Rowan.Tests.Core.Writes;

public sealed class UpdateTests
{
    [Theory, Engines]
    public async Task Update_writes_the_row_but_for_ignored_columns_and_throws_if_it_is_gone(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        var ann = new Author { Id = 1, Login = "anne", Created = 5 };

        await store.Db.UpdateAsync(ann);

        Assert.Equal("anne,,1999; bob,Bob,1999", await store.Rows("select login, name, created from author order by id"));
        Assert.Equal(1999, ann.Created);
        Assert.Throws<ConcurrencyException>(() => store.Db.Update(new Tag { Id = 9 }));
        Assert.Throws<ConcurrencyException>(() => store.Db.Update(new Author { Id = 9 }));
        Assert.Throws<ConcurrencyException>(() => store.Db.Delete(new Tag { Id = 9 }));
        Assert.Throws<ConcurrencyException>(() => store.Db.Reload(new Tag { Id = 9 }));
    }

    [Theory, Engines]
    public async Task A_stale_token_stops_every_kind_of_write(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        var db = store.Db;
        var (fresh, stale) = (db.Reload(new Account { Id = 1 }), db.Reload(new Account { Id = 1 }));
        stale.Balance = -1;

        Assert.Equal(2, db.Update(fresh).Version);
        Assert.Equal(3, db.Save(fresh).Version);
        Assert.Equal(4, db.Upsert(fresh, on: a => a.Owner).Version);
        Action[] writes = [() => db.Update(stale), () => db.Save(stale), () => db.Upsert(stale), () => db.Upsert(stale, a => a.Owner), () => db.Delete(stale)];
        Assert.All(writes, write => Assert.Contains("Account.Version", Assert.Throws<ConcurrencyException>(write).Message));

        Assert.Equal(1, stale.Version);
        Assert.Equal("100,4", await store.Rows("select balance, version from account"));
    }

    [Theory, Engines]
    public async Task A_guid_token_is_replaced_by_each_update(Engine engine)
    {
        await using var store = await Open(engine, "create table sheet (id KEY, stamp uuid);", model => model.Entity<Sheet>().Property(s => s.Stamp).IsConcurrencyToken());
        var first = store.Db.Insert(new Sheet(0, null));
        var second = store.Db.Update(first);

        Assert.NotEqual(second.Stamp, store.Db.Upsert(second).Stamp);
        Assert.Throws<ConcurrencyException>(() => store.Db.Update(first));
        Assert.Throws<ConcurrencyException>(() => store.Db.Upsert(second));
    }

    [Theory, Engines]
    public async Task A_token_that_a_trigger_raises_is_read_back(Engine engine)
    {
        var trigger = engine == Engine.Sqlite
            ? "create trigger bump after update of balance on purse begin update purse set version = old.version + 10 where id = new.id; end;"
            : "create function bump() returns trigger language plpgsql as 'begin new.version = old.version + 10; return new; end'; create trigger bump before update on purse for each row execute function bump();";
        await using var store = await Open(engine, "create table purse (id KEY, owner text, balance integer, version integer not null default 1);" + trigger,
            model => model.Entity<Account>().ToTable("purse").Property(a => a.Version).IgnoreWrite());

        var account = store.Db.Insert(new Account());
        Assert.Equal(11, store.Db.Update(account).Version);
        Assert.Equal(21, store.Db.Update(account).Version);
    }

    [Theory, Engines]
    public async Task Whichever_of_a_navigation_and_its_key_was_changed_is_written(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        var (db, ann, bob) = (store.Db, new Author { Id = 1 }, new Author { Id = 2 });
        var book = new Book { Id = 2, AuthorId = 1, Author = bob };

        Assert.Equal(2, db.Update(book).AuthorId);
        book.AuthorId = 1;
        db.Update(book);

        Assert.Equal((1, null), (book.AuthorId, book.Author));
        book.Editor = ann;
        db.Update(book).EditorId = null;
        db.Update(book);
        Assert.Equal("1,", await store.Rows("select author_id, editor_id from book where id = 2"));
    }

    [Theory, Engines]
    public async Task A_ref_can_be_taken_from_another_entity_without_loading_it(Engine engine)
    {
        await using var store = await Open(engine);
        var db = store.Db;
        db.Insert(new Box { Shelf = db.Insert(new Shelf { Name = "top" }) });
        var first = db.Reload(new Box { Id = 1 });

        var second = db.Insert(new Box { Shelf = first.Shelf });
        db.Update(first);

        Assert.False(first.Shelf.IsLoaded);
        Assert.Equal("1; 1", await store.Rows("select shelf from box"));
        Assert.Equal("top", second.Shelf.Value.Name);
    }

    [Theory, Engines]
    public async Task Save_inserts_a_new_entity_updates_a_stored_one_and_brings_a_deleted_one_back(Engine engine)
    {
        await using var store = await Open(engine);
        var tag = await store.Db.SaveAsync(new Tag { Label = "a" });
        tag.Label = "b";
        store.Db.Save(tag);
        Assert.Equal("1,b", await store.Rows("select * from tag"));

        await store.Db.DeleteAsync(tag);
        Assert.Equal("", await store.Rows("select * from tag"));
        store.Db.Save(tag);
        Assert.Equal("1,b", await store.Rows("select * from tag"));
        Assert.Equal(ConstraintKind.Unique, Assert.Throws<ConstraintViolationException>(() => store.Db.Save(new Tag { Label = "b" })).Kind);
    }

    [Theory, Engines]
    public async Task Save_works_for_a_class_that_leaves_columns_out_and_for_a_key_that_really_is_zero(Engine engine)
    {
        await using var store = await Open(engine, map: model => model.Entity<AuthorName>().ToTable("author"));
        await store.Execute($"insert into author (id, login) {(engine == Engine.Sqlite ? "" : "overriding system value")} values (0, 'zero')");
        store.Db.Save(new AuthorName(0, "Zero"));
        Assert.Equal("0,zero,Zero", await store.Rows("select id, login, name from author"));
    }

    [Theory, Engines]
    public async Task Upsert_updates_in_place_so_that_children_stay(Engine engine)
    {
        await using var store = await OpenFilled(engine);

        var ann = await store.Db.UpsertAsync(new Author { Login = "ann", Name = "Anne" }, on: a => a.Login);
        store.Db.Upsert(new Author { Id = 2, Login = "rob" });
        store.Db.Upsert(new BookTag { BookId = 1, TagId = 1, Rank = 3 }, on: l => new { l.TagId, l.BookId });

        Assert.Equal((1, 1999), (ann.Id, ann.Created));
        Assert.Equal(1, store.Db.Upsert(new Tag { Label = "old" }, on: t => t.Label).Id);
        Assert.Equal("ann,Anne; rob,", await store.Rows("select login, name from author order by id"));
        Assert.Equal("3,3", await store.Rows("select count(*), (select rank from book_tag) from book"));
    }

    [Theory, Engines]
    public async Task Upsert_on_columns_that_are_not_unique_is_explained_until_they_are(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        var ann = new Author { Login = "anne", Name = "Ann" };
        Assert.Contains("no unique key on just (name)", Assert.Throws<MappingException>(() => store.Db.Upsert(ann, on: a => a.Name)).Message);

        await store.Execute("create unique index by_name on author (name)");
        Assert.Equal(1, store.Db.Upsert(ann, on: a => a.Name).Id);
    }

    [Theory, Engines]
    public async Task Twenty_callers_that_race_on_one_key_leave_one_row_and_meet_no_error(Engine engine)
    {
        await using var store = await Open(engine);
        var db = store.Db;
        Task<int[]> Race(Func<Task<int>> call) => Task.WhenAll(Enumerable.Range(0, 20).Select(_ => Task.Run(call)));

        Assert.Single((await Race(async () => (await db.UpsertAsync(new Account { Owner = "ann" }, on: a => a.Owner)).Id)).Distinct());
        Assert.Single((await Race(async () => (await db.GetOrCreateAsync<Author>(a => a.Login == "ann", () => new Author { Login = "ann" })).Id)).Distinct());
        Assert.Single((await Race(() => db.TransactionAsync(async work => (await work.GetOrCreateAsync(a => a.Login == "bob", () => new Author { Login = "bob" })).Id))).Distinct());
        Assert.Single((await Race(async () => (await db.SaveAsync(new Tag { Id = 7, Label = "same" })).Id)).Distinct());
        Assert.Equal("19,2,1", await store.Rows("select version, (select count(*) from author), (select count(*) from tag) from account"));
    }

    [Theory, Engines]
    public async Task GetOrCreate_calls_its_factory_only_when_needed_and_reports_a_clash_on_another_key(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        Assert.Equal(2, store.Db.GetOrCreate<Author>(a => a.Name == "Bob", () => throw new InvalidOperationException()).Id);
        Assert.Throws<ConstraintViolationException>(() => store.Db.GetOrCreate(a => a.Name == "Cy", () => new Author { Name = "Cy", Login = "bob" }));
    }

    [Theory, Engines]
    public async Task Reload_keeps_marked_members_and_forgets_relations(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        var ann = new Author { Id = 1, Name = "stale", Draft = "mine", Books = [new()] };
        var shelf = store.Db.Insert(new Shelf());
        Assert.Empty(shelf.Boxes);
        store.Db.Insert(new Box { Shelf = shelf });

        await store.Db.ReloadAsync(ann);

        Assert.Equal(("Ann", "mine", 0), (ann.Name, ann.Draft, ann.Books.Count));
        Assert.Single(store.Db.Reload(shelf).Boxes);
    }

    [Theory, Engines]
    public async Task A_key_that_names_several_rows_changes_none(Engine engine)
    {
        await using var store = await Open(engine, "insert into log values ('a', 1), ('a', 2);", model => model.Entity<Log>().HasKey(l => l.Message));
        Assert.Contains("names 2 rows", Assert.Throws<MappingException>(() => store.Db.Update(new Log("a", 9))).Message);
        Assert.Throws<MappingException>(() => store.Db.Delete(new Log("a", 9)));
        Assert.Equal("1; 2", await store.Rows("select level from log order by 1"));
    }

    private sealed record Sheet(int Id, Guid? Stamp);

    private sealed record AuthorName(int Id, string? Name);
}
