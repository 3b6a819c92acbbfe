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
