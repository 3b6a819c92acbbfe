using System.Globalization;
using Rowan.Tests.Providers.Values;

namespace Rowan.Tests.Providers.Sqlite.Tuning;

/// <summary>The first rows in the order of an indexed time, in a column that mixes spellings.</summary>
public sealed class TimePageTests
{
    private static readonly DateTime Start = new(2024, 2, 27);

    [Theory, InlineData("text not null"), InlineData("datetime"), InlineData("text collate nocase")]
    public async Task Pages_have_the_rows_that_a_full_sort_gives(string column)
    {
        var random = new Random(7);
        var times = Enumerable.Range(0, 300).Select(_ => !column.Contains("not null") && random.Next(30) == 0 ? "null" : $"'{Spelling(random)}'");
        await using var store = await Boxes.Holding<DateTime?>(Engine.Sqlite, column, string.Join(" | ", times));

        PageAsInMemory(store.Of<DateTime?>());
    }

    [Fact]
    public async Task So_have_pages_by_offsets_dates_and_numbers()
    {
        var random = new Random(8);
        string Values(Func<int, string> value) => string.Join(" | ", Enumerable.Range(0, 100).Select(value));
        await using var offsets = await Boxes.Holding<DateTimeOffset>(Engine.Sqlite, "text", Values(_ => $"'{Spelling(random)}'"));
        await using var dates = await Boxes.Holding<DateOnly>(Engine.Sqlite, "date", Values(i => $"'2024-03-0{random.Next(1, 9)}{(i % 2 == 0 ? "T00:00" : "")}'"));
        await using var seconds = await Boxes.Holding<DateTime>(
            Engine.Sqlite, "integer", Values(i => i % 9 == 0 ? $"'{Spelling(random)}'" : $"unixepoch('{Spelling(random)}')"), "unixepoch");

        PageAsInMemory(offsets.Of<DateTimeOffset>());
        PageAsInMemory(dates.Of<DateOnly>());
        PageAsInMemory(seconds.Of<DateTime>());
    }

    [Theory, InlineData("text not null", null), InlineData("datetime", null), InlineData("integer not null", "unixepoch")]
    public async Task A_page_searches_the_index(string column, string? declared)
    {
        await using var store = await Boxes.Holding<DateTime>(Engine.Sqlite, column, "", declared);
        var boxes = store.Of<DateTime>();

        await IndexUseTests.Searches(store, boxes.OrderByDescending(b => b.Value).Take(20));
        await IndexUseTests.Searches(store, boxes.OrderBy(b => b.Value).ThenBy(b => b.Id).Skip(40).Take(20));
        await IndexUseTests.Searches(store, boxes.Where(b => b.Id != 5).OrderBy(b => b.Value).Take(20).Where(b => b.Id > 1));
        Assert.Throws<InvalidOperationException>(() => boxes.Max(b => b.Value));
        Assert.Contains("DESC LIMIT 1", store.Statements[^1]);
    }

    [Theory, InlineData("null"), InlineData("''"), InlineData("5")]
    public async Task A_first_row_that_cannot_be_read_is_not_skipped(string value)
    {
        await using var store = await Boxes.Holding<DateTime>(Engine.Sqlite, "datetime", $"{value} | '2024-03-01'");

        Assert.Throws<ValueConversionException>(() => store.Of<DateTime>().OrderBy(b => b.Value).First());
    }

    [Fact]
    public async Task A_filter_that_picks_by_chance_or_reads_an_outer_row_is_not_repeated()
    {
        await using var store = await Boxes.Holding<DateTime>(Engine.Sqlite, "text", "");
        var boxes = store.Of<DateTime>();

        Assert.DoesNotContain("max(", boxes.WhereSql($"random() > 0").OrderBy(b => b.Value).Take(1).ToSql());
        Assert.DoesNotContain("max(", boxes.Select(a => boxes.Where(b => b.Id > a.Id).OrderBy(b => b.Value).Select(b => b.Id).FirstOrDefault()).ToSql());
    }

    private static void PageAsInMemory<T>(IQueryable<Box<T>> table)
    {
        var rows = table.ToList().AsQueryable();
        Assert.Equal((rows.Min(b => b.Value), rows.Max(b => b.Value)), (table.Min(b => b.Value), table.Max(b => b.Value)));
        Assert.Equal(rows.Where(b => b.Id < 9).Max(b => b.Value), table.Where(b => b.Id < 9).Max(b => b.Value));
        Func<IQueryable<Box<T>>, IQueryable<Box<T>>>[] orders =
        [
            all => all.OrderBy(b => b.Value).ThenBy(b => b.Id),
            all => all.OrderByDescending(b => b.Value).ThenBy(b => b.Id),
            all => all.Where(b => b.Id % 3 == 0).OrderByDescending(b => b.Value).ThenByDescending(b => b.Id),
            all => all.Join(all, a => a.Id + 1, b => b.Id, (a, b) => b).OrderBy(b => b.Value).ThenBy(b => b.Id),
        ];
        foreach (var order in orders)
        {
            foreach (var (skip, take) in new[] { (0, 0), (0, 1), (0, 20), (7, 5), (90, 50), (280, 15), (1, int.MaxValue) })
            {
                Assert.Equal(order(rows).Skip(skip).Take(take).Select(b => b.Id), order(table).Skip(skip).Take(take).Select(b => b.Id));
            }

            Assert.Equal(order(rows).Last().Id, order(table).Last().Id);
            var (paged, cursor) = (new List<int>(), default(string));
            do
            {
                var page = order(table).ToPage(7, cursor);
                paged.AddRange(page.Items.Select(b => b.Id));
                cursor = page.Next;
            }
            while (cursor is not null);
            Assert.Equal(order(rows).Select(b => b.Id), paged);
        }
    }

    private static string Spelling(Random random)
    {
        var time = new DateTimeOffset(Start.AddMinutes(30 * random.Next(300)), TimeSpan.Zero);
        string[] formats = ["yyyy-MM-dd", "yyyy-MM-dd HH:mm", "yyyy-MM-ddTHH:mm:ss.fffZ", "yyyy-MM-dd HH:mm:sszzz", "yyyy-MM-ddTHH:mmzzz"];
        return time.ToOffset(TimeSpan.FromHours(7 * random.Next(-2, 3))).ToString(formats[random.Next(formats.Length)], CultureInfo.InvariantCulture);
    }
}
