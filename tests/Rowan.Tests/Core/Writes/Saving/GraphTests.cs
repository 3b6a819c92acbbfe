using static Rowan.Tests.Core.Writes.Press;

namespace Rowan.Tests.Core.Writes;

public sealed class GraphTests
{
    private const string Books = "select title, author_id, editor_id from book order by id";
    private const string Links = "select book_id, tag_id, rank from book_tag order by 1, 2";

    [Theory, Engines]
    public async Task A_new_graph_is_inserted_parents_first_in_a_statement_for_each_table(Engine engine)
    {
        await using var store = await Open(engine);
        await using var work = store.Db.BeginWork();
        var bob = new Author { Login = "bob" };
        var ann = new Author { Login = "ann", Books = [new() { Title = "One", Editor = bob }, new() { Title = "Two" }] };
        work.AddRange<object>(new Book { Title = "Three", Author = bob }, ann, new Log("made", 1));

        Assert.Equal(6, work.SaveChanges());

        Assert.Equal(3, store.Statements.Count);
        Assert.Equal($"Three,{bob.Id},; One,{ann.Id},{bob.Id}; Two,{ann.Id},", await store.Rows(Books));
        Assert.All(ann.Books, book => Assert.Same(ann, book.Author));
        Assert.Equal("Three", Assert.Single(bob.Books).Title);
        Assert.Equal(0, work.SaveChanges());
    }

    [Theory, Engines]
    public async Task Rows_that_name_each_other_only_by_value_are_ordered_too(Engine engine)
    {
        await using var store = await Open(engine, "create table pin (id KEY, holder integer not null references tag (id));");
        await using var work = store.Db.BeginWork();
        var (pin, tag) = (new Pin { Holder = 5 }, new Tag { Id = 5 });
        work.Add(pin);
        work.Add(tag);
        Assert.Equal(2, work.SaveChanges());

        work.Remove(tag);
        work.Remove(pin);
        work.Add(new Tag { Id = 5, Label = "again" });
        Assert.Equal(3, work.SaveChanges());
        Assert.Equal("again", work.Find<Tag>(5)!.Label);
    }

    [Theory, Engines]
    public async Task Children_can_be_added_moved_and_taken_out(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        await using var work = store.Db.BeginWork();
        var authors = work.Set<Author>().Include(a => a.Books.OrderBy(b => b.Id)).Include(a => a.Edited).OrderBy(a => a.Id).ToList();
        var (ann, bob) = (authors[0], authors[1]);

        bob.Books.Add(ann.Books[0]);
        ann.Books.Clear();
        ann.Books.Add(new() { Title = "Four" });
        ann.Edited.Clear();
        work.SaveChanges();

        Assert.Equal("One,2,2; Three,2,; Four,1,", await store.Rows(Books));
        Assert.Equal(["Three", "One"], bob.Books.Select(b => b.Title));
        Assert.Same(bob, bob.Books[1].Author);
        Assert.Equal(0, work.SaveChanges());
    }

    [Theory, Engines]
    public async Task A_reference_or_its_key_can_be_changed_and_the_other_follows(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        await using var work = store.Db.BeginWork();
        var books = work.Set<Book>().Include(b => b.Author).Include(b => b.Editor).OrderBy(b => b.Id).ToList();
        var (ann, bob) = (books[0].Author!, books[2].Author!);

        (books[0].Editor, books[1].AuthorId, books[2].Author) = (null, 2, ann);
        Assert.All(books, book => Assert.True(work.IsDirty(book)));
        work.SaveChanges();

        Assert.Equal("One,1,; Two,2,; Three,1,1", await store.Rows(Books));
        Assert.Equal((null, bob, 1), (books[0].EditorId, books[1].Author, books[2].AuthorId));
        books[0].Author = null;
        Assert.Contains("Book.Author was set to null", Assert.Throws<InvalidOperationException>(() => work.SaveChanges()).Message);
    }

    [Theory, Engines]
    public async Task Entities_that_were_read_elsewhere_are_not_inserted_again(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        var (ann, three) = (store.Db.Set<Author>().Include(a => a.Books).Single(a => a.Id == 1), store.Db.Find<Book>(3)!);
        await using var work = store.Db.BeginWork();
        work.Add(new Book { Title = "Four", Author = ann, Tags = [store.Db.Find<Tag>(2)!] });
        work.Add(new Author { Login = "cy", Books = [three] });

        Assert.Equal(4, work.SaveChanges());

        Assert.Equal("One,1,2; Two,1,; Three,3,1; Four,1,", await store.Rows(Books));
        work.Add(new Author { Login = "di", Books = [new() { Id = 1, AuthorId = 1, Title = "Not the stored one" }] });
        Assert.Throws<ConstraintViolationException>(() => work.SaveChanges());
    }

    [Theory, Engines]
    public async Task A_removed_child_is_not_added_again_by_the_list_that_holds_it(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        await using var work = store.Db.BeginWork();
        var bob = work.Set<Author>().Include(a => a.Books).Single(a => a.Id == 2);
        bob.Books.Add(new() { Title = "Dropped" });
        work.RemoveRange(bob.Books);

        Assert.Equal(1, work.SaveChanges());
        Assert.Equal(0, work.SaveChanges());
        Assert.DoesNotContain(bob.Books, book => book.Id == 3);
        Assert.Equal("One,1,2; Two,1,", await store.Rows(Books));
    }

    [Theory, Engines]
    public async Task Lazy_members_are_followed_and_a_save_loads_none(Engine engine)
    {
        await using var store = await Open(engine, "insert into shelf (name) values ('top'), ('low'); insert into box (name, shelf) values ('a', 1), ('b', 1), ('c', 1);");
        await using var work = store.Db.BeginWork();
        var (low, boxes) = (work.Find<Shelf>(2)!, work.Set<Box>().OrderBy(b => b.Id).ToList());
        low.Boxes.Add(new() { Name = "d" });
        (boxes[0].Shelf, boxes[1].Shelf, boxes[2].Name) = (low, new(), "C");
        store.Statements.Clear();

        Assert.Equal(4, work.SaveChanges());

        Assert.DoesNotContain(store.Statements, sql => sql.StartsWith("SELECT", StringComparison.Ordinal));
        Assert.Equal("a,2; b,; C,1; d,2", await store.Rows("select name, shelf from box order by id"));
        Assert.Equal(["d", "a"], low.Boxes.Select(b => b.Name));
        Assert.Equal(0, work.SaveChanges());
    }

    [Theory, Engines]
    public async Task Links_of_a_many_to_many_follow_the_collections_on_either_side(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        await using var work = store.Db.BeginWork();
        var books = work.Set<Book>().Include(b => b.Tags).OrderBy(b => b.Id).ToList();
        var tags = work.Set<Tag>().Include(t => t.Books).OrderBy(t => t.Id).ToList();

        books[0].Tags = [tags[1], new() { Label = "made" }];
        tags[1].Books.AddRange([books[0], books[1]]);
        work.SaveChanges();

        Assert.Equal("1,2,7; 1,3,7; 2,2,7", await store.Rows(Links));
        Assert.Empty(tags[0].Books);
        Assert.Equal([tags[1]], books[1].Tags);
        Assert.Equal(0, work.SaveChanges());

        work.Remove(books[0]);
        work.SaveChanges();
        Assert.Equal("2,2,7", await store.Rows(Links));
    }

    [Theory, Engines(true), Engines(false)]
    public async Task A_row_that_is_removed_or_orphaned_takes_the_links_that_the_other_side_has_loaded(Engine engine, bool orphaned)
    {
        await using var store = await OpenFilled(engine);
        await using var work = store.Db.BeginWork();
        var (ann, tag) = (work.Set<Author>().Include(a => a.Books).Single(a => a.Id == 1), work.Set<Tag>().Include(t => t.Books).Single(t => t.Id == 1));
        if (orphaned) ann.Books.Remove(tag.Books[0]);
        else work.Remove(tag.Books[0]);

        Assert.Equal(2, work.SaveChanges());

        Assert.Equal(("", 0), (await store.Rows(Links), tag.Books.Count));
    }

    [Theory, Engines]
    public async Task A_link_that_is_there_already_is_no_error(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        await using var work = store.Db.BeginWork();
        work.Find<Book>(1)!.Tags.AddRange(work.Set<Tag>());
        work.SaveChanges();
        Assert.Equal("1,1,7; 1,2,7", await store.Rows(Links));
    }

    [Theory, Engines]
    public async Task A_long_chain_of_new_rows_is_saved_and_deleted(Engine engine)
    {
        await using var store = await Open(engine);
        await using var work = store.Db.BeginWork();
        work.Add(Enumerable.Range(0, 500).Aggregate(new Employee(), (manager, _) => new() { Manager = manager }));
        Assert.Equal(501, work.SaveChanges());

        work.RemoveRange(work.Set<Employee>().OrderBy(e => e.Id));
        Assert.Equal(501, work.SaveChanges());
    }

    [Theory, Engines]
    public async Task New_rows_that_need_each_others_keys_are_explained(Engine engine)
    {
        await using var store = await Open(engine, "create table ring (id KEY, next_id integer not null references ring (id));");
        await using var work = store.Db.BeginWork();
        var ring = new Ring();
        ring.Next = new() { Next = ring };
        work.Add(ring);
        Assert.Contains("need each other's generated keys", Assert.Throws<InvalidOperationException>(() => work.SaveChanges()).Message);
    }

    private sealed class Pin
    {
        public int Id { get; set; }

        public long Holder { get; set; }
    }

    private sealed class Ring
    {
        public int Id { get; set; }

        public int NextId { get; set; }

        public Ring Next { get; set; } = null!;
    }
}
