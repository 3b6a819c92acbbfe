namespace Rowan.Tests.Testing;

/// <summary>Other tests trust these answers, so they are pinned to values worked out from the rows.</summary>
public sealed class MemoryQueryTests
{
    private readonly IQueryable<Author> _authors = MemoryQuery.Over(ShopData.Authors);
    private readonly IQueryable<Book> _books = MemoryQuery.Over(ShopData.Books);

    [Fact]
    public void A_member_of_null_is_null_and_a_bool_of_it_is_false()
    {
        Assert.Equal([6, 7, 11, 12], _books.Where(b => b.Author!.Age + 1 > 50).Select(b => b.Id));
        Assert.Equal([4, 8, 9, 10, 12], _books.Where(b => !b.Author!.Active).Select(b => b.Id));
        Assert.Equal([null, 2020, 2020], _authors.Take(3).Select(a => (int?)a.Mentor!.Joined.Year));
        Assert.Equal(7, _authors.Count(a => a.Nickname!.Contains("red") == false));
        Assert.Equal(2, _books.Count(b => !b.Author!.Books.Any()));
    }

    [Fact]
    public void Text_is_ordinal()
    {
        Assert.Equal(["Ann", "Ann", "Bob", "O'Brien", "Zoë", "ann", "Émile", "李白"], _authors.OrderBy(a => a.Name).Select(a => a.Name));
        Assert.Equal("ann", _authors.Take(3).Max(a => a.Name));
        Assert.Equal("abc", _authors.Select(a => a.Books.Max(b => b.Title)).First());
        Assert.Equal(3, _authors.Count(a => a.Name.CompareTo("a") > 0));
    }

    [Fact]
    public void A_captured_query_follows_the_same_rules()
    {
        var counts = from a in _authors
                     let own = _books.Where(b => b.Author!.Id == a.Id)
                     select new { Count = own.Count(), First = _books.Where(b => b.AuthorId == a.Id).OrderBy(b => b.Title).FirstOrDefault()!.Title, Own = own.ToList() };

        Assert.Equal([(3, "100% Proof"), (1, "a_b")], counts.Take(2).AsEnumerable().Select(c => (c.Count, c.First)));
        Assert.Equal(10, _authors.SelectMany(a => _books.Where(b => b.AuthorId == a.Id)).Count());
        Assert.Equal(3, _authors.GroupJoin(_books, a => a.Id, b => b.AuthorId, (a, own) => own.Count()).Max());
    }

    [Fact]
    public void A_snapshot_tells_results_apart_but_for_scale_and_unasked_order()
    {
        Assert.Equal(Snapshot.Of(new[] { 1.0m, 2m }, ordered: false), Snapshot.Of(new[] { 2.00m, 1m }, ordered: false));
        Assert.NotEqual(Snapshot.Of(new[] { 1, 2 }), Snapshot.Of(new[] { 2, 1 }));
        Assert.NotEqual(Snapshot.Of(new[] { 1, 1, 2 }, ordered: false), Snapshot.Of(new[] { 1, 2, 2 }, ordered: false));
        Assert.NotEqual(Snapshot.Of(new { Text = (string?)null }), Snapshot.Of(new { Text = "null" }));
        Assert.NotEqual(Snapshot.Of(new[] { 1 }.GroupBy(_ => 1)), Snapshot.Of(new[] { 1 }.GroupBy(_ => 2)));
        Assert.NotEqual(Snapshot.Of(new Sample { Measure = 0.3 }), Snapshot.Of(new Sample { Measure = 0.1 + 0.2 }));
    }

    [Theory, Engines]
    public async Task The_shop_s_tables_hold_every_row(Engine engine)
    {
        await using var store = await ShopTables.Create(engine);

        Assert.Equal((long)ShopData.Samples.Count, await store.Scalar("select count(*) from sample"));
        Assert.Equal("Science", await store.Scalar("select genre from book where id = 3"));
    }
}
