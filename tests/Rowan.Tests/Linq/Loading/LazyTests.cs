using System.Diagnostics;
using System.Reflection;
using System.Text.Json;

namespace Rowan.Tests.Linq.Loading;

public sealed class LazyTests
{
    [Theory, Engines]
    public async Task A_loop_over_a_thousand_books_that_touches_each_author_costs_two_statements(Engine engine)
    {
        await using var store = await Library.Create(engine);
        await store.Fill(1000);

        var books = await store.Db.Set<LazyBook>().ToListAsync();

        Assert.Equal(1000, books.Count(book => book.Author.Value.Name == $"a{book.Id}"));
        Assert.Equal(2, store.Statements.Count);
    }

    [Theory, Engines]
    public async Task Every_kind_of_lazy_member_costs_one_statement_for_the_list(Engine engine)
    {
        await using var store = await Library.Create(engine);
        var books = store.Db.Set<LazyBook>().OrderBy(b => b.Id).ToList();
        var authors = store.Db.Set<LazyAuthor>().OrderBy(a => a.Id).ToList();

        Assert.Equal(["Bob", null, "Ann", "Bob"], books.Select(b => b.Editor.Value?.Name));
        Assert.Equal([1, 2, 0, 0], books.Select(b => b.Tags.Count));
        Assert.Equal([null, 7, null], authors.Select(a => a.Portrait.Value?.Id));
        Assert.Equal(["Tides", "Salt"], (await authors[0].Books).Select(b => b.Title));
        Assert.Empty(authors[2].Books);
        Assert.Same(authors[1], await authors[1].Books[0].Author);
        Assert.Same(authors[1], authors[1].Portrait.Value!.Author.Value);
        Assert.Equal(6, store.Statements.Count);
    }

    [Theory, Engines]
    public async Task A_chain_of_lazy_members_costs_one_statement_a_step(Engine engine)
    {
        await using var store = await Library.Create(engine);

        Assert.Equal(3, store.Db.Set<LazyAuthor>().ToList().SelectMany(a => a.Books).Sum(b => b.Tags.Count));
        Assert.Equal(3, store.Statements.Count);
    }

    [Theory, Engines]
    public async Task Tasks_that_await_members_together_share_one_statement(Engine engine)
    {
        await using var store = await Library.Create(engine);
        await store.Fill(200);
        var books = await store.Db.Set<LazyBook>().ToListAsync();

        var authors = await Task.WhenAll(books.Select(book => Task.Run(async () => await book.Author)));

        Assert.Equal(books.Select(b => b.Id), authors.Select(a => a.Id));
        Assert.Equal(2, store.Statements.Count);
    }

    [Theory, Engines]
    public async Task A_stream_loads_once_a_batch_and_lets_go_of_earlier_batches(Engine engine)
    {
        await using var store = await Library.Create(engine);
        await store.Fill(3500);
        var seen = new List<WeakReference>();

        await foreach (var book in store.Db.Set<LazyBook>().AsAsyncEnumerable())
        {
            Assert.Equal(book.Id, (await book.Author).Id);
            seen.Add(new(book));
            if (seen.Count != 3400) continue;
            GC.Collect();
            Assert.InRange(seen.Count(b => b.IsAlive), 1, 1500);
        }

        Assert.Equal((3500, 5), (seen.Count, store.Statements.Count));
    }

    [Theory, Engines]
    public async Task Include_fills_a_lazy_member_and_queries_go_through_one(Engine engine)
    {
        await using var store = await Library.Create(engine);

        var book = store.Db.Set<LazyBook>().Include(b => b.Author).Include(b => b.Tags).Single(b => b.Editor.Value!.Name == "Bob" && b.Tags.Any());

        Assert.Equal(("Ann", "sea"), (book.Author.Value.Name, book.Tags.Single().Name));
        Assert.Single(store.Statements);
    }

    [Theory, Engines]
    public async Task Serialising_and_printing_load_nothing_and_end_where_members_lead_back(Engine engine)
    {
        await using var store = await Library.Create(engine);
        var bob = store.Db.Find<LazyAuthor>(2)!;

        Assert.Equal("""{"Id":2,"Name":"Bob","Login":"bob","Books":null,"Portrait":null}""", JsonSerializer.Serialize(bob));
        Assert.Equal("LazyBook (not loaded) LazyPortrait (not loaded)", $"{bob.Books} {bob.Portrait}");
        Assert.Single(store.Statements);

        await bob.Portrait;
        var json = JsonSerializer.Serialize(bob);
        Assert.EndsWith("""Portrait":{"Id":7,"Author":null}}""", json);
        Assert.Equal(7, JsonSerializer.Deserialize<LazyAuthor>(json)!.Portrait.Value!.Id);
    }

    [Theory, Engines]
    public async Task What_a_debugger_shows_loads_nothing(Engine engine)
    {
        await using var store = await Library.Create(engine);
        var ann = store.Db.Find<LazyAuthor>(1)!;
        var proxy = Type.GetType(typeof(Many<>).GetCustomAttribute<DebuggerTypeProxyAttribute>()!.ProxyTypeName)!.MakeGenericType(typeof(LazyBook));

        foreach (var shown in new[] { ann.Portrait, ann.Books, Activator.CreateInstance(proxy, ann.Books)! })
        {
            var properties = shown.GetType().GetProperties(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
                .Where(p => p.GetIndexParameters().Length == 0 && p.GetCustomAttribute<DebuggerBrowsableAttribute>()?.State != DebuggerBrowsableState.Never);
            Assert.NotEmpty(properties.Select(p => p.GetValue(shown)).ToList());
        }

        Assert.Single(store.Statements);
    }

    [Theory, Engines]
    public async Task A_load_that_was_cancelled_can_be_tried_again(Engine engine)
    {
        await using var store = await Library.Create(engine);
        var book = store.Db.Find<LazyBook>(1)!;

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => book.Author.LoadAsync(new(canceled: true)));

        Assert.False(book.Author.IsLoaded);
        Assert.Equal("Ann", book.Author.Load().Name);
    }

    [Theory, Engines]
    public async Task A_unit_of_work_loads_its_own_objects_together_however_it_first_met_them(Engine engine)
    {
        await using var store = await Library.Create(engine);
        LazyBook first;
        await using (var work = store.Db.BeginWork())
        {
            (first, var ann) = (work.Find<LazyBook>(1)!, work.Find<LazyAuthor>(1));
            var books = work.Set<LazyBook>().OrderBy(b => b.Id).ToList();

            Assert.Same(ann, first.Author.Value);
            Assert.All(books, book => Assert.True(book.Author.IsLoaded));
        }

        Assert.Throws<ObjectDisposedException>(() => first.Tags.Count);
    }

    [Theory, Engines]
    public async Task A_key_that_only_a_reference_holds_is_written_and_survives_when_it_matches_no_row(Engine engine)
    {
        await using var store = await Library.Create(engine);
        await store.Execute("update book set editor_login = 'gone' where id = 3");
        var books = store.Db.Set<LazyBook>().OrderBy(b => b.Id).ToList();

        store.Db.Update(books[0]);
        books[1].Editor = store.Db.Find<LazyAuthor>(3);
        Assert.Null(books[2].Editor.Value);
        books[3].Editor.Value = null;
        books.Skip(1).ToList().ForEach(book => store.Db.Update(book));

        Assert.Equal(["bob", "cy", "gone", null], store.Db.Set<Book>().OrderBy(b => b.Id).Select(b => b.EditorLogin));
    }

    [Fact]
    public async Task The_members_of_a_new_entity_need_no_database()
    {
        var author = new LazyAuthor { Books = { new LazyBook { Title = "Draft" } } };
        author.Books[0].Author = author;

        Assert.Same(author, await (await author.Books)[0].Author);
        Assert.Null(author.Portrait.Value);
    }
}
