namespace Rowan.Tests.Linq.Queries;

public sealed class PageTests
{
    [Theory, Engines]
    public async Task Pages_give_every_row_once_in_any_order(Engine engine)
    {
        var db = await Shop.Open(engine);
        Func<IQueryable<Book>, IOrderedQueryable<Book>>[] orders =
        [
            books => books.OrderBy(b => b.Year),
            books => books.OrderBy(b => b.Pages),
            books => books.OrderByDescending(b => b.Pages).ThenBy(b => b.Published),
            books => books.OrderByDescending(b => b.Genre).ThenBy(b => b.Price),
            books => books.OrderBy(b => b.Price * (1m / 3)),
            books => books.OrderBy(b => b.Reviews.Count).ThenByDescending(b => b.Published).ThenBy(b => b.Id),
        ];
        foreach (var order in orders)
        {
            var pages = await All(order(db.Set<Book>()).Select(b => b.Id), size: 2);
            Assert.Equal(order(ShopData.Books.AsQueryable()).ThenBy(b => b.Id).Select(b => b.Id), pages);
        }
    }

    [Theory, Engines]
    public async Task A_row_inserted_before_the_cursor_moves_nothing(Engine engine)
    {
        await using var store = await ShopTables.Create(engine);
        var tags = store.Db.Set<Tag>().OrderBy(t => t.Name).Select(t => t.Name);
        var first = await tags.ToPageAsync(2);
        await store.Execute("insert into tag (id, name) values (9, 'aaa')");
        var second = tags.ToPage(2, first.Next);
        Assert.Equal(["signed", "unused"], second.Items);
        Assert.Null(second.Next);
    }

    [Theory, Engines]
    public async Task A_damaged_or_foreign_cursor_is_refused(Engine engine)
    {
        var db = await Shop.Open(engine);
        var byYear = db.Set<Book>().OrderBy(b => b.Year);
        var cursor = byYear.ToPage(2).Next!;
        Assert.Matches("^[A-Za-z0-9_-]+$", cursor);
        Assert.All([cursor[..^2], cursor[1..], "'; --", new string('A', 200_000)], damaged => Assert.Throws<InvalidCursorException>(() => byYear.ToPage(2, damaged)));
        Assert.Contains("another order", Assert.Throws<InvalidCursorException>(() => db.Set<Book>().OrderByDescending(b => b.Year).ToPage(2, cursor)).Message);
    }

    // Users keep cursors. Never change these: add new ones for a new version.
    [Theory, Engines]
    public async Task Cursors_of_version_1_are_still_read(Engine engine)
    {
        var db = await Shop.Open(engine);
        var byYear = engine.Pick("AfUJSExbMTk5OSwxMV3eon8N", "AfUJSExbMTk5OSwgMTFdGmEbTw");
        var mixed = engine.Pick("AbSlrORbIjIwMTAtMTItMzEiLCIwLjEiLDAsNV0iqCit", "AbSlrORbIjIwMTAtMTItMzEiLCAwLjEsIDAsIDVdaB4lmg");
        var byTime = engine.Pick(
            "AQz0HjRbIjIwMjQtMDEtMzEgMDY6MDA6MDAiLCJBODAwMDAwMy1BQkNELTRFRjAtODAwMC0wMDAwMDAwMDAwMDQiLCI1JV9cXCdcIiIsNF1E1Y1i",
            "AQz0HjRbIjIwMjQtMDEtMzFUMDY6MDA6MDAiLCAiYTgwMDAwMDMtYWJjZC00ZWYwLTgwMDAtMDAwMDAwMDAwMDA0IiwgIjUlX1xcJ1wiIiwgNF3QiVAU");

        Assert.Equal([1, 2], db.Set<Book>().OrderBy(b => b.Year).Select(b => b.Id).ToPage(2, byYear).Items);
        Assert.Equal([3, 1], db.Set<Book>().OrderByDescending(b => b.Published).ThenBy(b => b.Price).ThenBy(b => b.Genre).Select(b => b.Id).ToPage(2, mixed).Items);
        Assert.Equal([2, 6], db.Set<Sample>().OrderBy(x => x.Moment).ThenBy(x => x.Token).ThenBy(x => x.Text).Select(x => x.Id).ToPage(5, byTime).Items);
    }

    private static async Task<List<T>> All<T>(IQueryable<T> query, int size)
    {
        var (items, cursor) = (new List<T>(), (string?)null);
        do
        {
            (var page, cursor) = await query.ToPageAsync(size, cursor);
            items.AddRange(page);
        }
        while (cursor is not null && items.Count < 100);
        return items;
    }
}
