namespace Rowan.Tests.Linq.Binding.Operators;

public sealed class JoinTests
{
    [Theory, Engines]
    public async Task A_left_join_onto_a_projection_gives_null_and_not_defaults(Engine engine)
    {
        await Shop.Check(engine, s => s.Authors.LeftJoin(s.Books.Select(b => new Card(b.AuthorId, 7)), a => a.Id, c => c.Owner, (a, c) => new { a.Id, c }));
        await Shop.Check(engine, s => from a in s.Authors from p in a.Books.Select(b => b.Year).DefaultIfEmpty(-1) select new { a.Id, p });
        await Shop.Check(engine, s => s.Authors.RightJoin(s.Books, a => a.Id, b => b.AuthorId, (a, b) => new { a, b.Id }));
    }

    [Theory, Engines]
    public async Task A_group_join_can_be_counted_listed_or_flattened(Engine engine)
    {
        await Shop.Check(engine, s => from a in s.Authors join b in s.Books on a.Id equals b.AuthorId into books select new { a.Id, N = books.Count(), Books = books.ToList() });
        await Shop.Check(engine, s => from a in s.Authors
                                      join b in s.Books on a.Id equals b.AuthorId into books
                                      from b in books.DefaultIfEmpty()
                                      let title = b == null ? "none" : b.Title
                                      select new { a.Id, title });
    }

    [Theory, Engines]
    public async Task A_lateral_join_carries_every_type_exactly(Engine engine)
    {
        await Shop.Check(engine, s => from a in s.Authors from x in s.Samples.Where(x => x.Id >= a.Id).OrderBy(x => x.Id).Take(2) select x);
        await Shop.Check(engine, s => from a in s.Authors from b in a.Books.OrderBy(b => b.Id).Skip(1).DefaultIfEmpty() select new { a.Id, b });
    }

    [Theory, Engines]
    public async Task Many_to_many_and_composite_keys_are_followed(Engine engine)
    {
        await Shop.Check(engine, s => s.Books.Where(b => b.Tags.Any(t => t.Name == "new")));
        await Shop.Check(engine, s => s.Tags.Select(t => new { t.Name, Titles = t.Books.Select(b => b.Title).ToList() }));
        await Shop.Check(engine, s => s.Sales.Select(x => new { x.Id, x.Edition.Copies, x.Edition.Book.Title }));
    }

    [Theory, Engines]
    public async Task A_local_collection_is_a_join_partner(Engine engine)
    {
        int[] years = [2001, 2010, 2001];
        List<Card> cards = [new(1, 10), new(4, 20), new(null, 30)];
        await Shop.Check(engine, s => s.Books.Join(years, b => b.Year, y => y, (b, y) => b.Id));
        await Shop.Check(engine, s => from a in s.Authors join c in cards on a.Id equals c.Owner where c.Number > 5 select new { a.Name, c });
        await Shop.Check(engine, s => s.Books.Where(b => cards.Any(c => c.Owner == b.AuthorId && c.Number > b.Id)));
        await Shop.Check(engine, s => s.Books.Where(b => cards.Contains(new Card(b.AuthorId, 10))));
    }

    [Theory, Engines]
    public async Task A_join_takes_its_condition_from_the_foreign_key(Engine engine)
    {
        var db = await Shop.Open(engine);
        var (authors, books) = (db.Set<Author>(), db.Set<Book>());
        var pairs = ShopData.Books.Where(b => b.Author is not null).Select(b => $"{b.AuthorId}-{b.Id}").ToList();
        var lonelyAuthors = ShopData.Authors.Where(a => a.Books.Count == 0).Select(a => $"{a.Id}-");
        var lonelyBooks = ShopData.Books.Where(b => b.Author is null).Select(b => $"-{b.Id}");

        Assert.Equal(pairs.Order(), books.Join(authors, (b, a) => a.Id + "-" + b.Id).ToList().Order());
        Assert.Equal(pairs.Concat(lonelyAuthors).Order(), authors.LeftJoin(books, (a, b) => a.Id + "-" + (int?)b!.Id).ToList().Order());
        Assert.Equal(pairs.Concat(lonelyBooks).Order(), authors.RightJoin(books, (a, b) => a.Id == b.AuthorId, (a, b) => (int?)a!.Id + "-" + b.Id).ToList().Order());
        Assert.Equal(pairs.Concat(lonelyAuthors).Concat(lonelyBooks).Order(), authors.FullJoin(books, (a, b) => (int?)a!.Id + "-" + (int?)b!.Id).ToList().Order());
    }

    [Theory, Engines]
    public async Task RelatedTo_goes_either_way_without_duplicates(Engine engine)
    {
        var db = await Shop.Open(engine);
        var (authors, books) = (db.Set<Author>(), db.Set<Book>());
        Assert.Equal([1, 3, 4, 8], authors.RelatedTo(books.Where(b => b.Genre == Genre.Poetry)).Select(a => a.Id).Order());
        Assert.Equal([4, 9], books.RelatedTo(authors.Where(a => a.Level == Level.Low)).Select(b => b.Id).Order());
        Assert.Equal([1, 2, 4, 5], authors.RelatedTo(authors, (a, pupil) => pupil.MentorId == a.Id).Select(a => a.Id).Order());
    }

    [Theory, Engines]
    public async Task A_join_with_no_foreign_key_or_two_says_so(Engine engine)
    {
        var db = await Shop.Open(engine);
        Assert.Contains("no foreign key", Assert.Throws<MappingException>(() => db.Set<Author>().Join(db.Set<Tag>(), (a, t) => a.Id).ToList()).Message);
        Assert.Contains("either way", Assert.Throws<MappingException>(() => db.Set<Author>().RelatedTo(db.Set<Author>()).ToList()).Message);
    }

    public sealed record Card(int? Owner, int Number);
}
