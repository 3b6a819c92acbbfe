namespace Rowan.Tests.Linq.Binding.Windows;

public sealed class WindowTests
{
    private static readonly IReadOnlyList<Book> Books = ShopData.Books;

    [Theory, Engines]
    public async Task Rows_are_ranked_within_their_partition(Engine engine)
    {
        var rows = (await Shop.Open(engine)).Set<Book>().Select(b => new
        {
            b.Id,
            Number = Sql.Over().PartitionBy(b.AuthorId).OrderByDescending(b.Price).ThenBy(b.Id).RowNumber(),
            Rank = Sql.Over().OrderBy(b.Pages).Rank(),
            Dense = Sql.Over().OrderBy(b.Genre).DenseRank(),
            Alike = Sql.Over().PartitionBy(new { b.Genre, Old = b.Year < 2000 }).Count(),
            Thick = Sql.Over().PartitionBy(b.Genre, b.AuthorId).Count(b.Pages > 200),
        });

        Same(rows, b => new
        {
            b.Id,
            Number = Books.Where(x => x.AuthorId == b.AuthorId).OrderByDescending(x => x.Price).ThenBy(x => x.Id).ToList().IndexOf(b) + 1,
            Rank = Books.Count(x => Comparer<int?>.Default.Compare(x.Pages, b.Pages) < 0) + 1,
            Dense = Books.Select(x => x.Genre).Distinct().Count(genre => genre <= b.Genre),
            Alike = Books.Count(x => x.Genre == b.Genre && x.Year < 2000 == b.Year < 2000),
            Thick = Books.Count(x => x.Genre == b.Genre && x.AuthorId == b.AuthorId && x.Pages > 200),
        });
    }

    [Theory, Engines]
    public async Task Tiles_are_as_equal_as_they_can_be(Engine engine)
    {
        var groups = 3;

        var tiles = (await Shop.Open(engine)).Set<Book>().OrderBy(b => b.Id).Take(7).Select(b => Sql.Over().OrderBy(b.Id).NTile(groups));

        Assert.Equal([1, 1, 1, 2, 2, 3, 3], tiles);
    }

    [Theory, Engines]
    public async Task A_row_sees_its_neighbours_and_the_ends_of_its_partition(Engine engine)
    {
        var steps = 2;
        var rows = (await Shop.Open(engine)).Set<Book>().Select(b => new
        {
            b.Id,
            Before = Sql.Over().OrderBy(b.Id).Lag(b.Title),
            Year = Sql.Over().OrderBy(b.Id).Lag(b.Year),
            Pages = Sql.Over().OrderBy(b.Id).Lead(b.Pages, steps, -1),
            Genre = Sql.Over().OrderBy(b.Id).Lead((Genre?)b.Genre),
            Rise = b.Price - Sql.Over().OrderBy(b.Id).Lag(b.Price, 1, b.Price),
            First = Sql.Over().PartitionBy(b.Genre).OrderBy(b.Id).FirstValue(b.Published),
            Last = Sql.Over().PartitionBy(b.Genre).OrderBy(b.Id).LastValue(b.Title),
        });

        var ordered = Books.OrderBy(b => b.Id).ToList();
        Book? Near(Book book, int offset) => ordered.ElementAtOrDefault(ordered.IndexOf(book) + offset);
        Same(rows, b => new
        {
            b.Id,
            Before = Near(b, -1)?.Title,
            Year = Near(b, -1)?.Year ?? 0,
            Pages = Near(b, steps) is { } later ? later.Pages : -1,
            Genre = Near(b, 1)?.Genre,
            Rise = b.Price - (Near(b, -1) ?? b).Price,
            First = ordered.First(x => x.Genre == b.Genre).Published,
            Last = ordered.Last(x => x.Genre == b.Genre).Title,
        });
    }

    [Theory, Engines]
    public async Task Aggregates_run_over_a_partition_up_to_a_row_or_over_a_frame(Engine engine)
    {
        var reach = 2;
        var rows = (await Shop.Open(engine)).Set<Book>().Select(b => new
        {
            b.Id,
            Total = Sql.Over().PartitionBy(b.AuthorId).Sum(b.Price),
            Running = Sql.Over().OrderBy(b.Year).Sum(b.Pages),
            Own = Sql.Over().OrderBy(b.Id).Rows(0, 0).Sum(b.Pages),
            Moving = Sql.Over().OrderBy(b.Id).Rows(reach, 0).Average(b.Price),
            Mean = Sql.Over().OrderBy(b.Id).Rows(1, 1).Average(b.Pages),
            Cheapest = Sql.Over().OrderBy(b.Id).Rows(0, null).Min(b.Price),
            Genre = Sql.Over().PartitionBy(b.AuthorId).Max(b.Genre),
        });

        var ordered = Books.OrderBy(b => b.Id).ToList();
        IEnumerable<Book> Frame(Book book, int before, int after) => ordered.Where((_, i) => i >= ordered.IndexOf(book) - before && i <= ordered.IndexOf(book) + after);
        Same(rows, b => new
        {
            b.Id,
            Total = Books.Where(x => x.AuthorId == b.AuthorId).Sum(x => x.Price),
            Running = Books.Where(x => x.Year <= b.Year).Sum(x => x.Pages),
            Own = Frame(b, 0, 0).Sum(x => x.Pages),
            Moving = Frame(b, reach, 0).Average(x => x.Price),
            Mean = Frame(b, 1, 1).Average(x => x.Pages),
            Cheapest = Frame(b, 0, Books.Count).Min(x => x.Price),
            Genre = Books.Where(x => x.AuthorId == b.AuthorId).Max(x => x.Genre),
        });
    }

    [Theory, Engines]
    public async Task A_running_sum_of_decimals_keeps_every_digit(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, $"""
            create table entry (id integer primary key, amount {engine.Pick("text", "numeric")});
            insert into entry values (1, '0.0000000000000000000000000001'), (2, '-0.1000000000000000000000000001'), (3, '1234567890123456789012345.3'), (4, '-1234567890123456789012345')
            """);

        var sums = store.Db.Set<Entry>().OrderBy(e => e.Id).Select(e => Sql.Over().OrderBy(e.Id).Sum(e.Amount));

        Assert.Equal([1e-28m, -0.1m, 1234567890123456789012345.2m, 0.2m], sums);
    }

    [Theory, Engines]
    public async Task A_filter_after_a_window_sees_its_result_and_does_not_change_it(Engine engine)
    {
        var ranked = (await Shop.Open(engine)).Set<Book>().Where(b => b.Price > 1).Select(b => new { Book = b, Place = Sql.Over().PartitionBy(b.AuthorId).OrderBy(b.Year).ThenBy(b.Id).RowNumber() });
        var expected = Books.Where(b => b.Price > 1).GroupBy(b => b.AuthorId).SelectMany(g => g.OrderBy(b => b.Year).ThenBy(b => b.Id).Select((b, i) => new { Book = b, Place = i + 1 })).ToList();

        Assert.Equal(expected.Where(x => x.Place == 1).Select(x => x.Book.Id).Order(), ranked.Where(x => x.Place == 1).Select(x => x.Book.Id).Order());
        Assert.Equal(expected.Where(x => x.Book.Id > 3).Sum(x => x.Place), ranked.Where(x => x.Book.Id > 3).Sum(x => x.Place));
        Assert.Equal(expected.Max(x => x.Place), ranked.Max(x => x.Place));
        Assert.Equal(expected.CountBy(x => x.Place).OrderBy(x => x.Key).Select(x => x.Value), ranked.GroupBy(x => x.Place).OrderBy(g => g.Key).Select(g => g.Count()));
        Assert.Equal(expected.Sum(x => x.Place * x.Book.Reviews.Count), ranked.SelectMany(x => x.Book.Reviews, (x, _) => x.Place).Sum());
    }

    [Theory, Engines]
    public async Task A_window_sees_the_rows_that_the_operators_before_it_leave(Engine engine)
    {
        var books = (await Shop.Open(engine)).Set<Book>();

        Assert.Equal([3, 3, 3], books.OrderBy(b => b.Id).Skip(1).Take(3).Select(b => Sql.Over().Count()));
        Assert.Equal([Books.Count, Books.Count], books.Select(b => Sql.Over().Count()).Take(2));
        Assert.Equal([1, 2, 3], books.Select(b => b.Genre).Distinct().Order().Select(genre => Sql.Over().OrderBy(genre).RowNumber()));
        Assert.Equal(Books.Count, books.GroupBy(b => b.Genre).Select(g => Sql.Over().Sum(g.Count())).First());
        Assert.Equal(Books.Max(b => b.Id), books.OrderBy(b => Sql.Over().OrderByDescending(b.Id).RowNumber()).First().Id);
        Assert.Equal(Books.Count * (Books.Count + 1) / 2, books.Sum(b => Sql.Over().OrderBy(b.Id).RowNumber()));
        Assert.Equal(Books.Count, books.Select(b => Sql.Over().OrderBy(b.Id).RowNumber()).Select(n => Sql.Over().Max(n)).First());
    }

    [Theory, Engines]
    public async Task A_window_works_in_a_nested_list_and_over_a_navigation(Engine engine)
    {
        var db = await Shop.Open(engine);

        var places = db.Set<Author>().OrderBy(a => a.Id).Select(a => a.Books.OrderBy(b => b.Id).Select(b => Sql.Over().OrderBy(b.Id).RowNumber()).ToList());

        Assert.Equal(ShopData.Authors.OrderBy(a => a.Id).Select(a => Enumerable.Range(1, a.Books.Count).ToList()), places.ToList());
        Same(
            db.Set<Book>().Select(b => new { b.Id, Peers = Sql.Over().PartitionBy(b.Author!.Country).Count() }),
            b => new { b.Id, Peers = Books.Count(x => x.Author?.Country == b.Author?.Country) });
    }

    [Theory, Engines]
    public async Task A_window_that_sql_cannot_hold_is_refused(Engine engine)
    {
        var books = (await Shop.Open(engine)).Set<Book>();
        static void Refused<T>(IQueryable<T> query, string reason) => Assert.Contains(reason, Assert.Throws<QueryTranslationException>(() => query.ToList()).Message);

        Refused(books.Where(b => Sql.Over().OrderBy(b.Id).Rank() == 1), "Select its result first");
        Refused(books.Select(b => Sql.Over().Sum(Sql.Over().Count())), "inside another");
        Refused(books.Select(b => Sql.Over().OrderBy(b.Title.Normalize()).Rank()), "Normalize");
        Refused(books.Select(b => Sql.Over().OrderBy(b.Id).Lag(b.Year, b.Id)), "same for every row");
        Refused(books.Select(b => Sql.Over().OrderBy(b.Id).Lag(b)), "Book");
    }

    [Theory, Engines]
    public async Task A_count_out_of_range_fails_before_anything_is_sent(Engine engine)
    {
        var books = (await Shop.Open(engine)).Set<Book>();
        var count = -1;

        Assert.Throws<ArgumentOutOfRangeException>(() => books.Select(b => Sql.Over().OrderBy(b.Id).NTile(0)).ToList());
        Assert.Throws<ArgumentOutOfRangeException>(() => books.Select(b => Sql.Over().OrderBy(b.Id).Rows(count, 0).Sum(b.Year)).ToList());
    }

    [Fact]
    public void A_window_outside_a_query_says_where_it_belongs() => Assert.Contains("Select", Assert.Throws<InvalidOperationException>(Sql.Over).Message);

    private static void Same<T>(IQueryable<T> query, Func<Book, T> expected) => Assert.Equal(Snapshot.Of(Books.Select(expected), ordered: false), Snapshot.Of(query.ToList(), ordered: false));

    private sealed record Entry(int Id, decimal Amount);
}
