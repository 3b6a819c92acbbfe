using System.Linq.Expressions;
using Rowan.Tests.Core.Mapping;

namespace Rowan.Tests.Linq.Loading;

/// <summary>Load and Include must fill the same members with the same rows.</summary>
public sealed class LoadTests
{
    public enum Way { Load, LoadAsync, Include, IncludeTracked }

    public static MatrixTheoryData<Engine, Way> Ways => new(Enum.GetValues<Engine>(), Enum.GetValues<Way>());

    [Theory, MemberData(nameof(Ways))]
    public async Task Every_kind_of_relation_is_filled_in_one_statement(Engine engine, Way way)
    {
        await using var store = await Library.Create(engine);

        Assert.Equal(["Ann", "Ann", "Bob", null], (await Books(b => b.Author)).Select(b => b.Author?.Name));
        Assert.Equal(["Bob", null, "Ann", "Bob"], (await Books(b => b.Editor)).Select(b => b.Editor?.Name));
        Assert.Equal(["a1", "b2", "a1", ""], (await Books(b => b.Shelf)).Select(b => $"{b.Shelf?.Room}{b.Shelf?.Number}"));
        Assert.Equal(["sea", "new sea", "", ""], (await Books(b => b.Tags)).Select(b => string.Join(' ', b.Tags!.Select(t => t.Name).Order())));
        Assert.Equal(["1 2", "3", ""], (await Authors(a => a.Books)).Select(a => Ids(a.Books)));
        Assert.Equal(["3", "1 4", ""], (await Authors(a => a.Edited)).Select(a => Ids(a.Edited)));
        Assert.Equal([null, 7, null], (await Authors(a => a.Portrait)).Select(a => a.Portrait?.Id));
        Assert.Equal(["1 2", "2", ""], (await Read<Tag>(q => q.OrderBy(t => t.Id), t => t.Books)).Select(t => Ids(t.Books)));
        Assert.Equal(["1 3", "", "", "2"], (await Read<Shelf>(q => q.OrderBy(s => s.Room).ThenBy(s => s.Number), s => s.Books)).Select(s => Ids(s.Books)));

        Assert.All(await Authors(a => a.Books), author => Assert.All(author.Books, book => Assert.Same(author, book.Author)));
        Assert.All((await Authors(a => a.Portrait)).Where(a => a.Portrait is not null), author => Assert.Same(author, author.Portrait!.Author));

        Task<List<Book>> Books(Expression<Func<Book, object?>> member) => Read(q => q.OrderBy(b => b.Id), member);

        Task<List<Author>> Authors(Expression<Func<Author, object?>> member) => Read(q => q.OrderBy(a => a.Id), member);

        async Task<List<T>> Read<T>(Func<IQueryable<T>, IQueryable<T>> order, Expression<Func<T, object?>> member) where T : class
        {
            await using var work = store.Db.BeginWork();
            var query = order(way == Way.IncludeTracked ? work.Set<T>() : store.Db.Set<T>());
            var entities = way < Way.Include ? query.ToList() : [];
            store.Statements.Clear();
            if (way == Way.Load) store.Db.Load(entities, member);
            else if (way == Way.LoadAsync) await store.Db.LoadAsync(entities, member);
            else entities = await query.Include(member).ToListAsync();
            Assert.Single(store.Statements);
            return entities;
        }
    }

    [Theory, Engines]
    public async Task Entities_that_refer_to_one_row_share_its_object_and_a_path_takes_a_statement_a_step(Engine engine)
    {
        await using var store = await Library.Create(engine);
        var books = store.Db.Set<Book>().OrderBy(b => b.Id).ToList();

        await store.Db.LoadAsync(books, b => b.Author!.Portrait);

        Assert.Same(books[0].Author, books[1].Author);
        Assert.Equal(7, books[2].Author!.Portrait!.Id);
        Assert.Equal(3, store.Statements.Count);
    }

    [Theory, Engines]
    public async Task One_entity_can_be_loaded_for_and_loading_again_replaces(Engine engine)
    {
        await using var store = await Library.Create(engine);
        var ann = new Author { Id = 1 };

        store.Db.Load(ann, a => a.Books);
        await store.Execute("delete from book where id = 1");
        await store.Db.LoadAsync(ann, a => a.Books);

        Assert.Equal("2", Ids(ann.Books));
    }

    [Theory, Engines]
    public async Task Nothing_is_sent_for_no_entities_or_null_keys(Engine engine)
    {
        await using var store = await Library.Create(engine);

        store.Db.Load(new List<Book>(), b => b.Author);
        store.Db.Load([new Book()], b => b.Author);

        Assert.Empty(store.Statements);
    }

    [Theory, Engines]
    public async Task More_keys_than_a_statement_has_parameters_are_one_statement(Engine engine)
    {
        await using var store = await Library.Create(engine);
        var authors = Enumerable.Range(1, 70_000).Select(id => new Author { Id = id }).ToList();

        store.Db.Load(authors, a => a.Books);

        Assert.Equal(3, authors.Sum(a => a.Books.Count));
        Assert.Single(store.Statements);
    }

    [Theory, Engines]
    public async Task A_unit_of_work_keeps_its_objects_and_its_unsaved_changes(Engine engine)
    {
        await using var store = await Library.Create(engine);
        await using var work = store.Db.BeginWork();
        var books = work.Set<Book>().OrderBy(b => b.Id).Include(b => b.Author).ToList();
        var (ann, bob) = (books[0].Author!, books[2].Author!);
        work.Load(ann, a => a.Books);
        Assert.Equal(books.Take(2), ann.Books);

        var added = new Book { Id = 9 };
        ann.Books.Add(added);
        ann.Books.Remove(books[1]);
        books[0].Author = bob;
        books[2].Author = null;
        work.Load(ann, a => a.Books);
        work.Load(books, b => b.Author);
        _ = work.Set<Author>().Include(a => a.Books).ToList();

        Assert.Equal([books[0], added], ann.Books);
        Assert.Same(bob, books[0].Author);
        Assert.Null(books[2].Author);
    }

    [Theory, Engines]
    public async Task Include_filters_orders_and_limits_for_each_parent_and_goes_on_with_ThenInclude(Engine engine)
    {
        await using var store = await Library.Create(engine);

        var authors = await store.Db.Set<Author>().OrderBy(a => a.Id).Include(a => a.Books.Where(b => b.Id < 9).OrderBy(b => b.Title).Take(1)).ThenInclude(b => b.Tags).ToListAsync();

        Assert.Equal(["Salt 2", "Embers 0", ""], authors.Select(a => string.Concat(a.Books.Select(b => $"{b.Title} {b.Tags!.Count}"))));
        Assert.Single(store.Statements);
    }

    [Theory, Engines]
    public async Task A_plain_reference_with_no_key_member_keeps_its_key_until_it_is_loaded_and_changed(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, """
            create table owner (id integer primary key); create table pet (id integer primary key, owner_id integer);
            insert into owner values (5); insert into pet values (1, 5)
            """);
        var pet = store.Db.Find<Pet>(1)!;

        store.Db.Update(pet);
        store.Db.Load(pet, p => p.Owner);
        Assert.Equal(1, store.Db.Set<Pet>().Count(p => p.Owner!.Id == pet.Owner!.Id));

        pet.Owner = null;
        store.Db.Update(pet);
        Assert.Null(await store.Scalar("select owner_id from pet"));
    }

    [Fact]
    public async Task Keys_are_matched_as_their_column_compares_them()
    {
        await using var store = await TestDatabase.Create(Engine.Sqlite, """
            create table country (id text collate nocase primary key); create table city (id integer primary key, country_id text collate nocase);
            insert into country values ('uk'); insert into city values (1, 'UK'), (2, 'uk')
            """);
        var cities = store.Db.Set<City>().ToList();

        store.Db.Load(cities, c => c.Country.Cities);

        Assert.All(cities, city => Assert.Equal(2, city.Country.Cities.Count));
    }

    [Theory, Engines]
    public async Task What_is_no_navigation_or_no_single_row_is_refused(Engine engine)
    {
        await using var store = await Library.Create(engine);
        await store.Execute("insert into portrait values (8, 2)");
        var authors = store.Db.Set<Author>().ToList();

        Models.Mentions(Assert.Throws<MappingException>(() => store.Db.Load(authors, a => a.Name)), "Author.Name", "not a navigation");
        Models.Mentions(Assert.Throws<MappingException>(() => store.Db.Load(authors, a => a.Books.Take(1))), "Include");
        Models.Mentions(Assert.Throws<MappingException>(() => store.Db.Load(authors, a => a.Portrait)), "Author.Portrait", "several rows");
    }

    private static string Ids(IEnumerable<Book> books) => string.Join(' ', books.Select(b => b.Id).Order());

    private sealed record Owner(int Id);

    private sealed record Pet(int Id)
    {
        public Owner? Owner { get; set; }
    }

    private sealed record Country(string Id, List<City> Cities);

    private sealed record City(int Id, string CountryId, Country Country);
}
