using static Rowan.Tests.Core.Writes.Press;

namespace Rowan.Tests.Core.Writes;

public sealed class UnitOfWorkTests
{
    [Theory, Engines]
    public async Task A_row_has_one_object_and_only_its_changed_columns_are_written(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        await using var work = store.Db.BeginWork();
        var ann = work.Find<Author>(1)!;
        Assert.Same(ann, work.Set<Author>().OrderBy(a => a.Id).ToList()[0]);
        Assert.NotSame(ann, work.Set<Author>().AsNoTracking().Single(a => a.Id == 1));
        Assert.False(work.IsDirty(ann));

        ann.Age++;
        store.Statements.Clear();
        Assert.True(work.IsDirty(ann));
        Assert.Equal(1, await work.SaveChangesAsync());

        Assert.Matches("""^UPDATE "author" SET "age" = .1 WHERE "id" = .2""", Assert.Single(store.Statements));
        Assert.False(work.IsDirty(ann));
        Assert.Equal(0, work.SaveChanges());
    }

    [Theory, Engines]
    public async Task Changes_inside_lists_and_documents_are_seen(Engine engine)
    {
        await using var store = await Open(engine);
        store.Db.Insert(new Author { Login = "ann", Tags = ["a"], Prefs = new() { Theme = "dark" } });
        await using var work = store.Db.BeginWork();
        var ann = work.Find<Author>(1)!;

        foreach (var change in new Action[] { () => ann.Tags!.Add("b"), () => ann.Tags![0] = "c", () => ann.Prefs!.Sizes.Add(3) })
        {
            Assert.False(work.IsDirty(ann));
            change();
            Assert.Equal(1, work.SaveChanges());
        }

        var stored = store.Db.Find<Author>(1)!;
        Assert.Equal(["c", "b"], stored.Tags);
        Assert.Equal([3], stored.Prefs!.Sizes);
    }

    [Theory, Engines]
    public async Task A_change_to_an_entity_that_nothing_else_holds_is_saved(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        await using var work = store.Db.BeginWork();
        foreach (var tag in work.Set<Tag>()) tag.Label += "!";
        GC.Collect();
        Assert.Equal(2, work.SaveChanges());
    }

    [Theory, Engines]
    public async Task A_query_shows_newer_values_but_keeps_unsaved_changes_and_their_token(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        await using var work = store.Db.BeginWork();
        var (ann, account) = (work.Find<Author>(1)!, work.Find<Account>(1)!);
        (ann.Name, account.Owner) = ("mine", "mine");

        await store.Execute("update author set name = 'theirs', age = 77; update account set balance = 0, version = 2");

        Assert.Same(ann, work.Set<Author>().First(a => a.Age == 77 && a.Id == 1));
        Assert.Equal(("mine", 77), (ann.Name, ann.Age));
        Assert.Equal(0, work.Find<Account>(1)!.Balance);
        Assert.Throws<ConcurrencyException>(() => work.SaveChanges());
    }

    [Theory, Engines]
    public async Task A_stream_does_not_put_older_values_over_what_its_loop_has_saved(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        await using var work = store.Db.BeginWork();
        foreach (var author in work.Set<Book>().Select(b => b.Author!))
        {
            author.Age++;
            work.SaveChanges();
        }

        Assert.Equal("32; 41", await store.Rows("select age from author order by id"));
    }

    [Theory, Engines]
    public async Task An_immutable_record_is_replaced_and_never_changed_once_it_has_its_key(Engine engine)
    {
        await using var store = await Open(engine);
        await using var work = store.Db.BeginWork();
        var first = work.Insert(new Note(0, "a"));
        Assert.Same(first, work.Find<Note>(1));

        var second = work.Update(first with { Text = "b" });
        Assert.Same(second, work.Find<Note>(1));
        await store.Execute("update note set text = 'c'");

        Assert.Equal(("a", "b", "c"), (first.Text, second.Text, work.Find<Note>(1)!.Text));
        Assert.Equal(0, work.SaveChanges());
    }

    [Theory, Engines]
    public async Task After_a_failed_save_the_entities_are_as_they_were_and_a_second_try_works(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        await using var work = store.Db.BeginWork();
        await using var transaction = await work.BeginTransactionAsync();
        var (account, book) = (work.Find<Account>(1)!, new Book { Title = null! });
        var cy = new Author { Login = "cy", Books = [book] };
        account.Balance = 5;
        work.Add(cy);

        await Assert.ThrowsAsync<ConstraintViolationException>(() => work.SaveChangesAsync());
        Assert.Equal((0, 0, 0, 1), (cy.Id, cy.Created, book.AuthorId, account.Version));
        Assert.True(work.IsDirty(cy) && work.IsDirty(account));

        book.Title = "Four";
        Assert.Equal(3, await work.SaveChangesAsync());
        await transaction.CommitAsync();
        Assert.Equal($"{cy.Id},5,2", await store.Rows("select author_id, balance, version from book, account where title = 'Four'"));
    }

    [Theory, Engines]
    public async Task What_a_rolled_back_transaction_saved_is_dirty_again(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        await using var work = store.Db.BeginWork();
        var (account, unused, added) = (work.Find<Account>(1)!, work.Find<Tag>(2)!, new Tag { Label = "added" });
        using (work.BeginTransaction())
        {
            account.Balance = 5;
            work.Add(added);
            work.Remove(unused);
            work.SaveChanges();
        }

        Assert.Equal((1, 0), (account.Version, added.Id));
        Assert.Equal(3, work.SaveChanges());
        Assert.Equal("old; added", await store.Rows("select label from tag order by id"));
    }

    [Theory, Engines]
    public async Task What_a_failed_callback_did_is_not_stored_by_the_next_save(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        await using var work = store.Db.BeginWork();
        var ann = work.Find<Author>(1)!;
        ann.Name = "before";

        Assert.Throws<TimeoutException>(() => work.Transaction(inner =>
        {
            ann.Age++;
            inner.Add(new Tag { Label = "saved" });
            inner.SaveChanges();
            inner.Find<Author>(2)!.Age++;
            inner.Remove(inner.Find<Tag>(2)!);
            throw new TimeoutException();
        }));

        Assert.Equal(1, work.SaveChanges());
        Assert.Equal("before,30; Bob,40", await store.Rows("select name, age from author order by id"));
        Assert.Equal("2", await store.Rows("select count(*) from tag"));
    }

    [Theory, Engines]
    public async Task What_was_done_in_a_rolled_back_savepoint_is_not_saved_with_the_outer_transaction(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        store.Db.Transaction(work =>
        {
            var ann = work.Find<Author>(1)!;
            ann.Name = "before";
            Assert.Throws<TimeoutException>(() => work.Transaction(inner =>
            {
                ann.Age = 1;
                ann.Books.Add(new() { Title = "saved" });
                inner.SaveChanges();
                inner.Find<Author>(2)!.Age = 2;
                inner.Add(new Tag { Label = "unsaved" });
                throw new TimeoutException();
            }));
        });

        Assert.Equal("before,30; Bob,40", await store.Rows("select name, age from author order by id"));
        Assert.Equal("3,2", await store.Rows("select count(*), (select count(*) from tag) from book"));
    }

    [Theory, Engines]
    public async Task Marks_decide_what_is_written(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        await using var work = store.Db.BeginWork();
        var (ann, bob) = (work.Find<Author>(1)!, work.Find<Author>(2)!);
        await store.Execute("update author set age = 0");

        work.MarkDirty(ann);
        bob.Name = "forgotten";
        work.MarkClean(bob);
        work.MarkDirty(new Tag { Id = 1, Label = "from elsewhere" });

        Assert.Equal((true, false), (work.IsDirty(ann), work.IsDirty(bob)));
        Assert.Equal(2, work.SaveChanges());
        Assert.False(work.IsDirty(ann));
        Assert.Equal("Ann,30; Bob,0", await store.Rows("select name, age from author order by id"));
        Assert.Contains("already has another Author", Assert.Throws<InvalidOperationException>(() => work.MarkDirty(new Author { Id = 1 })).Message);
    }

    [Theory, Engines]
    public async Task Disposing_saves_only_what_was_marked_and_only_when_asked_to(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        foreach (var saves in new[] { false, true })
        {
            await using (var work = store.Db.BeginWork(new WorkOptions { SaveMarkedOnDispose = saves }))
            {
                var authors = work.Set<Author>().OrderBy(a => a.Id).ToList();
                authors.ForEach(a => a.Age++);
                work.MarkDirty(authors[0]);
            }

            Assert.Equal(saves ? "31; 40" : "30; 40", await store.Rows("select age from author order by id"));
        }
    }

    [Theory, Engines]
    public async Task Direct_writes_keep_the_unit_of_work_in_step(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        await using var work = store.Db.BeginWork();
        var (added, old, unused) = (new Tag { Label = "added" }, work.Find<Tag>(1)!, work.Find<Tag>(2)!);
        work.Add(added);
        work.Insert(added);
        work.Update(new Tag { Id = 1, Label = "older" });
        work.Delete(unused);
        unused.Label = "gone";

        Assert.Same(added, work.Find<Tag>(3));
        Assert.Equal("older", old.Label);
        Assert.Equal(0, work.SaveChanges());
    }

    [Theory, Engines]
    public async Task A_changed_key_is_refused(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        await using var work = store.Db.BeginWork();
        var tag = work.Find<Tag>(1)!;
        tag.Id = 2;
        Assert.Contains("key of a tracked Tag", Assert.Throws<InvalidOperationException>(() => work.SaveChanges()).Message);
        Assert.Throws<InvalidOperationException>(() => work.Update(tag));
    }

    [Theory, Engines]
    public async Task A_second_thread_is_refused_while_a_write_is_under_way(Engine engine)
    {
        await using var store = await Open(engine);
        await using var work = store.Db.BeginWork();
        var (started, release) = (new TaskCompletionSource(), new TaskCompletionSource());
        var load = work.BulkInsertAsync(Rows());
        await started.Task;

        Assert.Contains("two threads", Assert.Throws<InvalidOperationException>(() => work.Add(new Tag())).Message);
        await Assert.ThrowsAsync<InvalidOperationException>(() => work.SaveChangesAsync());
        release.SetResult();
        Assert.Equal(1, await load);

        async IAsyncEnumerable<Log> Rows()
        {
            started.SetResult();
            await release.Task;
            yield return new("a", 1);
        }
    }
}
