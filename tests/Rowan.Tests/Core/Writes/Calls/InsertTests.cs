using static Rowan.Tests.Core.Writes.Press;

namespace Rowan.Tests.Core.Writes;

public sealed class InsertTests
{
    [Theory, Engines]
    public async Task Insert_fills_the_key_and_what_the_database_generated(Engine engine)
    {
        await using var store = await Open(engine);
        var (ann, bob) = (new Author { Login = "ann", Created = 1 }, new Author { Login = "bob" });

        Assert.Same(ann, await store.Db.InsertAsync(ann));
        Assert.Same(bob, store.Db.Insert(bob));

        Assert.Equal((1, 1999, 2), (ann.Id, ann.Created, bob.Id));
        Assert.Equal("1,ann,1999; 2,bob,1999", await store.Rows("select id, login, created from author order by id"));
    }

    [Theory, Engines]
    public async Task False_is_stored_in_a_column_whose_default_is_true(Engine engine)
    {
        await using var store = await Open(engine);
        store.Db.Insert(new Author { Login = "ann", Active = false });
        Assert.Equal("0", await store.Rows("select active from author"));
    }

    [Theory, Engines]
    public async Task A_given_key_is_kept_even_by_an_identity_column(Engine engine)
    {
        await using var store = await Open(engine);
        store.Db.InsertMany([new Tag { Id = 70, Label = "a" }, new Tag { Id = 80, Label = "b" }]);
        Assert.Equal("70; 80", await store.Rows("select id from tag order by id"));
    }

    [Theory, Engines]
    public async Task A_key_of_zero_is_stored_where_the_mapping_says_never_generated(Engine engine)
    {
        await using var store = await Open(engine, map: model => model.Entity<Tag>().Property(t => t.Id).ValueGeneratedNever());
        store.Db.Insert(new Tag { Label = "zero" });
        Assert.Equal("0", await store.Rows("select id from tag"));
    }

    [Theory, Engines]
    public async Task An_immutable_record_comes_back_as_a_filled_copy(Engine engine)
    {
        await using var store = await Open(engine);
        var note = new Note(0, "a");

        Assert.Equal(new Note(1, "a", 5), store.Db.Insert(note));
        Assert.Equal([new(2, "b", 5), new(3, "c", 5)], store.Db.InsertMany([new Note(0, "b"), new Note(0, "c")]));
        Assert.Equal(0, note.Id);
    }

    [Theory, Engines]
    public async Task A_keyless_class_is_inserted_and_refused_where_a_key_is_needed(Engine engine)
    {
        await using var store = await Open(engine);
        var (db, log) = (store.Db, new Log("up", 1));
        db.Insert(log);
        db.InsertMany([log, log]);

        Assert.Equal("3", await store.Rows("select count(*) from log"));
        Action[] calls = [() => db.Update(log), () => db.Save(log), () => db.Upsert(log), () => db.Delete(log), () => db.Reload(log)];
        Assert.All(calls, call => Assert.Contains("Log has no key", Assert.Throws<MappingException>(call).Message));
    }

    [Theory, Engines]
    public async Task An_empty_guid_key_is_made_up_and_a_row_of_only_defaults_is_inserted(Engine engine)
    {
        await using var store = await Open(engine, "create table ticket (id uuid primary key); create table counter (id KEY);");
        var tickets = store.Db.InsertMany([new Ticket(), new Ticket()]);
        var counters = store.Db.InsertMany([new Counter(), new Counter()]);

        Assert.Equal(2, tickets.Select(t => t.Id).Except([Guid.Empty]).Count());
        Assert.Equal([1, 2], counters.Select(c => c.Id));
        store.Db.Update(tickets[0]);
        store.Db.Upsert(tickets[0]);
        store.Db.Save(counters[0]);
        Assert.Equal("2,2", await store.Rows("select count(*), (select count(*) from counter) from ticket"));
    }

    [Theory, Engines]
    public async Task A_sequence_gives_the_value_where_none_was_given_or_its_lack_is_explained(Engine engine)
    {
        await using var store = await Open(engine, engine == Engine.Sqlite ? "" : """create sequence "Age's" start 50;""", model => model.Entity<Author>().Property(a => a.Age).UseSequence("Age's"));
        Assert.Equal(9, store.Db.Insert(new Author { Login = "given", Age = 9 }).Age);
        if (engine == Engine.Sqlite)
        {
            Assert.Contains("SQLite has no sequences", Assert.Throws<MappingException>(() => store.Db.Insert(new Author { Login = "a" })).Message);
            return;
        }

        Assert.Equal(50, store.Db.Insert(new Author { Login = "a" }).Age);
        Assert.Equal([51, 52], store.Db.InsertMany([new Author { Login = "b" }, new Author { Login = "c" }]).Select(a => a.Age));
        Assert.Equal(50, store.Db.Upsert(new Author { Login = "a", Name = "A" }, on: a => a.Login).Age);
    }

    [Theory, Engines]
    public async Task A_navigation_or_a_ref_sets_its_foreign_key(Engine engine)
    {
        await using var store = await Open(engine);
        var db = store.Db;
        var book = db.Insert(new Book { Title = "T", Author = db.Insert(new Author { Login = "ann" }) });
        var shelf = db.Insert(new Shelf { Name = "top" });
        db.Insert(new Box { Name = "b", Shelf = shelf });

        Assert.Equal(1, book.AuthorId);
        Assert.Equal("1,1", await store.Rows("select author_id, shelf from book, box"));
        Assert.Equal("b", Assert.Single(shelf.Boxes).Name);
    }

    [Theory, Engines]
    public async Task A_parent_that_is_not_stored_is_refused_but_one_whose_key_is_really_zero_is_not(Engine engine)
    {
        await using var store = await Open(engine);
        var book = new Book { Title = "T", Author = new() { Login = "zero" } };
        Assert.Contains("Book.Author holds", Assert.Throws<InvalidOperationException>(() => store.Db.Insert(book)).Message);

        await store.Execute($"insert into author (id, login) {(engine == Engine.Sqlite ? "" : "overriding system value")} values (0, 'zero')");
        Assert.Equal(1, store.Db.Insert(book).Id);
    }

    [Theory, Engines]
    public async Task Rows_of_one_list_may_refer_to_each_other_in_any_order_and_in_cycles(Engine engine)
    {
        await using var store = await Open(engine);
        var (boss, deputy, own) = (new Employee { Name = "boss" }, new Employee { Name = "deputy" }, new Employee { Name = "own" });
        (boss.Manager, deputy.Manager, own.Manager) = (deputy, boss, own);
        var clerk = new Employee { Name = "clerk", Manager = boss };

        store.Db.InsertMany([clerk, boss, deputy, own]);

        Assert.Equal("boss,deputy; clerk,boss; deputy,boss; own,own", await store.Rows("select e.name, m.name from employee e join employee m on m.id = e.manager_id order by 1"));
        Assert.All([clerk, boss, deputy, own], e => Assert.Equal(e.Manager!.Id, e.ManagerId));
    }

    [Theory, Engines]
    public async Task Ten_thousand_rows_of_twelve_columns_are_all_stored_or_none(Engine engine)
    {
        await using var store = await Open(engine, $"create table wide (id KEY, a integer unique, {string.Join(", ", "bcdefghijkl".Select(c => $"{c} integer"))});");
        var rows = Enumerable.Range(0, 10_000).Select(i => new Wide(i, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, i)).ToList();

        var error = await Assert.ThrowsAsync<ConstraintViolationException>(() => store.Db.InsertManyAsync([.. rows, rows[0] with { }]));
        Assert.Equal(ConstraintKind.Unique, error.Kind);
        Assert.Equal("0", await store.Rows("select count(*) from wide"));
        Assert.All(rows, row => Assert.Equal(0, row.Id));

        await store.Db.InsertManyAsync(rows);
        Assert.Equal(string.Join("; ", rows.Select(row => $"{row.Id},{row.L}")), await store.Rows("select id, l from wide order by a"));
    }

    [Theory, Engines]
    public async Task Every_acknowledged_insert_of_concurrent_callers_exists(Engine engine)
    {
        await using var store = await Open(engine, "create table counter (id KEY);");
        var rows = await Task.WhenAll(Enumerable.Range(0, 40).Select(i => Task.Run(() => (i % 2 == 0 ? store.Db : store.Open()).InsertAsync(new Counter()))));
        Assert.Equal(string.Join("; ", rows.Select(row => row.Id).Order()), await store.Rows("select id from counter order by id"));
    }

    [Theory, Engines]
    public async Task Wrong_arguments_are_explained_and_store_nothing(Engine engine)
    {
        await using var store = await Open(engine);
        var (db, tag) = (store.Db, new Tag { Label = "a" });

        Assert.Contains("InsertMany", Assert.Throws<ArgumentException>(() => db.Insert(new List<Tag> { tag })).Message);
        Assert.Contains("Element 1", Assert.Throws<ArgumentException>(() => db.InsertMany([tag, null!])).Message);
        Assert.Contains("twice", Assert.Throws<ArgumentException>(() => db.InsertMany([tag, tag])).Message);
        Assert.Throws<ArgumentNullException>(() => db.Insert<Tag>(null!));
        Assert.Empty(db.InsertMany(Array.Empty<Tag>()));
        Assert.Empty(store.Statements);
    }

    [Theory, Engines]
    public async Task Each_kind_of_constraint_is_named_alike_on_both_engines(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        object[] entities = [new Author { Login = "ann" }, new Book { AuthorId = 99 }, new Author { Login = null! }, new Author { Login = "x", Age = -1 }];
        Assert.Equal(Enum.GetValues<ConstraintKind>(), entities.Select(entity => Assert.Throws<ConstraintViolationException>(() => store.Db.Insert(entity)).Kind));
    }

    [Theory, Engines]
    public async Task A_copy_is_a_new_row_and_a_clone_shares_nothing_that_can_change(Engine engine)
    {
        await using var store = await Open(engine);
        var ann = store.Db.Insert(new Author { Login = "ann", Tags = ["a"], Prefs = new() { Theme = "dark" }, Books = [new()] });

        var clone = store.Db.Clone(ann);
        clone.Tags!.Add("b");
        (clone.Prefs!.Theme, clone.Login) = ("light", "twin");
        var copy = await store.Db.CopyAsync(clone);

        Assert.Equal((1, 1, 2), (ann.Id, clone.Id, copy.Id));
        Assert.Equal((1, "dark", 0), (ann.Tags!.Count, ann.Prefs!.Theme, clone.Books.Count));
        Assert.Equal(["a", "b"], store.Db.Reload(copy).Tags);
        Assert.Equal(new Note(2, "n", 5), store.Db.Copy(store.Db.Insert(new Note(0, "n"))));
    }

    [Theory, Engines]
    public async Task A_rollback_takes_generated_values_back(Engine engine)
    {
        await using var store = await Open(engine);
        var ann = new Author { Login = "ann" };
        Assert.Throws<TimeoutException>(() => store.Db.Transaction(work =>
        {
            Assert.Equal(1, work.Insert(ann).Id);
            throw new TimeoutException();
        }));
        Assert.Equal((0, 0), (ann.Id, ann.Created));
    }

    private sealed class Ticket
    {
        public Guid Id { get; set; }
    }

    private sealed class Counter
    {
        public int Id { get; private set; }
    }

    private sealed record Wide(int A, int B, int C, int D, int E, int F, int G, int H, int I, int J, int K, int L)
    {
        public int Id { get; set; }
    }
}
