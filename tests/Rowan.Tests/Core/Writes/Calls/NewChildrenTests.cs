using static Rowan.Tests.Core.Writes.Press;

namespace Rowan.Tests.Core.Writes;

public sealed class NewChildrenTests
{
    private const string Books = "select title, author_id from book order by id";
    private const string Links = "select book_id, tag_id from book_tag order by 1, 2";

    [Theory]
    [Engines("Insert"), Engines("InsertMany"), Engines("Save"), Engines("Upsert"), Engines("GetOrCreate")]
    public async Task A_new_parent_is_stored_with_all_that_is_below_it(Engine engine, string call)
    {
        await using var store = await OpenFilled(engine);
        var (db, book) = (store.Db, new Book { Title = "Four", Tags = [store.Db.Find<Tag>(2)!, new() { Label = "made" }] });
        var author = new Author { Login = "cy", Books = [book, new() { Title = "Five" }] };

        _ = call switch
        {
            "Insert" => await db.InsertAsync(author),
            "InsertMany" => db.InsertMany([author])[0],
            "Save" => db.Save(author),
            "Upsert" => db.Upsert(author, on: a => a.Login),
            _ => db.GetOrCreate(a => a.Login == "cy", () => author),
        };

        Assert.EndsWith("Three,2; Four,3; Five,3", await store.Rows(Books));
        Assert.Equal("1,1; 4,2; 4,3", await store.Rows(Links));
        Assert.Equal((4, 3, author), (book.Id, book.AuthorId, book.Author));
    }

    [Theory, Engines(false), Engines(true)]
    public async Task A_child_that_fails_takes_its_parent_with_it_and_a_second_try_works(Engine engine, bool inWork)
    {
        await using var store = await OpenFilled(engine);
        await using var work = store.Db.BeginWork();
        DataContext context = inWork ? work : store.Db;
        var author = new Author { Login = "cy", Books = [new() { Title = "Four", EditorId = 99 }] };

        Assert.Throws<ConstraintViolationException>(() => context.Insert(author));

        Assert.Equal((0, 0, 0), (author.Id, author.Books[0].Id, author.Books[0].AuthorId));
        Assert.Equal((0, "2"), (work.SaveChanges(), await store.Rows("select count(*) from author")));
        author.Books[0].EditorId = null;
        context.Insert(author);
        Assert.EndsWith($"Four,{author.Id}", await store.Rows(Books));
    }

    [Theory, Engines]
    public async Task An_update_adds_the_new_children_and_leaves_the_stored_ones_alone(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        await store.Execute($"insert into book (id, title, author_id) {engine.Pick("", "overriding system value")} values (0, 'Zero', 1)");
        var ann = store.Db.Set<Author>().Include(a => a.Books.OrderBy(b => b.Id)).Single(a => a.Id == 1);
        ann.Books[1].Title = "Not written";
        ann.Books.Add(new() { Title = "Four" });

        store.Db.Update(ann);
        store.Db.Update(ann);

        Assert.Equal("Zero,1; One,1; Two,1; Three,2; Four,1", await store.Rows(Books));
    }

    [Theory, Engines]
    public async Task An_upsert_adds_the_children_and_links_that_are_missing_though_they_have_keys(Engine engine)
    {
        await using var store = await OpenFilled(engine);

        store.Db.Upsert(new Author { Id = 2, Login = "bob", Books = [new() { Id = 3, Title = "Not written" }, new() { Id = 9, Title = "Nine" }] });
        store.Db.Upsert(new Book { Id = 1, Title = "One", AuthorId = 1, Tags = [.. store.Db.Set<Tag>()] });

        Assert.Equal(("One,1; Two,1; Three,2; Nine,2", "1,1; 1,2"), (await store.Rows(Books), await store.Rows(Links)));
    }

    [Theory, Engines]
    public async Task A_stored_child_moves_and_a_deleted_graph_comes_back(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        var author = store.Db.Insert(new Author { Login = "cy", Books = [store.Db.Find<Book>(3)!] });
        Assert.Equal("One,1; Two,1; Three,3", await store.Rows(Books));

        store.Db.Delete(author);
        store.Db.Save(author);
        Assert.Equal("One,1; Two,1; Three,3", await store.Rows(Books));
    }

    [Theory, Engines]
    public async Task A_unit_of_work_tracks_the_children_and_keeps_its_other_changes_for_the_save(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        await using var work = store.Db.BeginWork();
        work.Find<Book>(1)!.Title = "Later";

        var author = work.Insert(new Author { Login = "cy", Books = [new() { Title = "Four" }, new() { Title = "Five" }] });

        Assert.Equal("One,1; Two,1; Three,2; Four,3; Five,3", await store.Rows(Books));
        Assert.Same(author.Books[0], work.Find<Book>(4));
        author.Books.RemoveAt(1);
        Assert.Equal(2, work.SaveChanges());
        Assert.Equal("Later,1; Two,1; Three,2; Four,3", await store.Rows(Books));
    }

    [Theory, Engines]
    public async Task Children_that_are_in_the_same_list_are_inserted_once_and_a_record_gets_its_copy(Engine engine)
    {
        await using var store = await Open(engine, "create table node (id KEY, name text not null, node_id integer references node (id));");
        var leaf = new Node(0, "leaf", null, [new(0, "bud", null, [])]);
        var root = new Node(0, "root", null, [leaf]);

        var stored = store.Db.InsertMany([leaf, root]);

        Assert.Equal("1,root,; 2,leaf,1; 3,bud,2", await store.Rows("select id, name, node_id from node order by id"));
        Assert.Equal((0, 1, 3), (root.Id, stored[1].Id, stored[0].Children[0].Id));
    }

    [Theory, Engines]
    public async Task A_rollback_takes_back_the_keys_of_parent_and_children(Engine engine)
    {
        await using var store = await Open(engine);
        await using var work = store.Db.BeginWork();
        var shelf = new Shelf { Boxes = [new() { Name = "a" }] };

        using (work.BeginTransaction()) work.Insert(shelf);

        Assert.Equal((0, 0, 0), (shelf.Id, shelf.Boxes[0].Id, work.SaveChanges()));
        work.Add(shelf);
        work.Insert(shelf);
        Assert.Equal((0, $"a,{shelf.Id}"), (work.SaveChanges(), await store.Rows("select name, shelf from box")));
        Assert.Same(shelf, shelf.Boxes[0].Shelf.Value);
    }

    [Theory, Engines]
    public async Task A_child_of_a_read_only_class_stops_its_parent(Engine engine)
    {
        await using var store = await Open(engine, map: model => model.Entity<Book>().ReadOnly());

        Assert.Throws<ReadOnlyException>(() => store.Db.Insert(new Author { Books = [new()] }));

        Assert.Empty(store.Db.Set<Author>());
    }

    [Theory, Engines]
    public async Task Callers_that_race_to_create_a_parent_store_one_set_of_children(Engine engine)
    {
        await using var store = await Open(engine);

        await Task.WhenAll(Enumerable.Range(0, 20).Select(_ => Task.Run(() =>
            store.Db.GetOrCreateAsync<Author>(a => a.Login == "cy", () => new() { Login = "cy", Books = [new() { Title = "One" }] }))));

        Assert.Single(store.Db.Set<Book>());
    }

    [Theory, Engines]
    public async Task Links_from_both_sides_and_from_several_parents_are_written_once(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        var tag = new Tag { Label = "made" };
        tag.Books = [new() { AuthorId = 1, Tags = [tag] }, new() { AuthorId = 1, Tags = [tag] }];

        store.Db.InsertMany(tag.Books);

        Assert.Equal(("1,1; 4,3; 5,3", 2), (await store.Rows(Links), tag.Books.Count));
    }

    [Theory, Engines]
    public async Task A_preview_shows_the_children_and_stores_none(Engine engine)
    {
        await using var store = await Open(engine);
        var shelf = new Shelf { Id = 5, Boxes = [new() { Name = "a" }] };

        Assert.Equal(2, store.Db.Preview(d => d.Insert(shelf)).Count);

        Assert.Empty(store.Statements);
        Assert.Equal(0, shelf.Boxes[0].Id);
    }

    [Theory, Engines]
    public async Task A_bulk_load_refuses_children_that_could_never_be_tied_to_their_parent(Engine engine)
    {
        await using var store = await Open(engine);
        Author[] authors = [new() { Login = "ann" }, new() { Login = "bob", Books = [new() { Title = "One", AuthorId = 2 }] }];

        Assert.Contains("Author.Books", Assert.Throws<InvalidOperationException>(() => store.Db.BulkInsert(authors)).Message);

        (authors[0].Id, authors[1].Id) = (1, 2);
        Assert.Equal(3, store.Db.BulkInsert(authors) + store.Db.BulkInsert(authors.SelectMany(a => a.Books)));
    }

    private sealed record Node(int Id, string Name, int? NodeId, List<Node> Children);
}
