namespace Rowan.Tests.Linq.Binding.Operators;

public sealed class GroupingTests
{
    [Theory, Engines]
    public async Task Groups_can_be_counted_filtered_and_summed(Engine engine)
    {
        await Shop.CheckValue(engine, s => s.Books.GroupBy(b => b.Year).Count());
        await Shop.Check(engine, s => s.Books.GroupBy(b => b.AuthorId).Where(g => g.Count() > 1).Select(g => new { g.Key, Total = g.Sum(b => b.Price), Pages = g.Average(b => b.Pages) }));
        await Shop.Check(engine, s => s.Books.CountBy(b => b.Year / 10));
        await Shop.Check(engine, s => s.Books.GroupBy(b => 1).Select(g => g.Count()));
    }

    [Theory, Engines]
    public async Task An_aggregate_may_be_filtered_or_distinct(Engine engine)
    {
        await Shop.Check(engine, s => s.Books.GroupBy(b => b.Genre).Select(g => new
        {
            g.Key,
            Recent = g.Count(b => b.Year > 2005),
            Editors = g.Select(b => b.Editor).Distinct().Count(),
            Thick = g.Where(b => b.Pages > 100).Sum(b => b.Pages),
            All = g.All(b => b.Pages > 0),
        }));
    }

    [Theory, Engines]
    public async Task A_group_can_be_a_result_or_give_its_first(Engine engine)
    {
        await Shop.Check(engine, s => s.Books.GroupBy(b => b.AuthorId).Select(g => new { g.Key, Titles = g.Select(b => b.Title).ToList() }));
        await Shop.CheckOrdered(engine, s => s.Books.OrderByDescending(b => b.Id).GroupBy(b => b.Year));
        await Shop.Check(engine, s => s.Books.GroupBy(b => b.Editor).Select(g => g.OrderBy(b => b.Id).First()));
        await Shop.Check(engine, s => s.Books.GroupBy(b => b.Year).SelectMany(g => g.OrderBy(b => b.Id).Take(1)));
    }

    [Theory, Engines]
    public async Task The_first_of_each_group_is_found_in_one_pass(Engine engine)
    {
        await InOnePass(engine, books => books.GroupBy(b => b.Editor).Select(g => g.OrderBy(b => b.Year).ThenByDescending(b => b.Id).First()));
        await InOnePass(engine, books => books.GroupBy(b => b.Author).Select(g => new { g.Key!.Name, g.OrderBy(b => b.Price).Last().Title }));
        await InOnePass(engine, books => books.GroupBy(b => b.Year / 10).Select(g => new { g.MinBy(b => b.Pages)!.Id, g.MinBy(b => b.Pages)!.Title }));
        await InOnePass(engine, books => books.GroupBy(b => b.Genre).Select(g => g.Select(b => b.Pages).FirstOrDefault()).Where(pages => pages > 0));
        await InOnePass(engine, books => books.GroupBy(b => b.Genre).SelectMany(g => g.OrderBy(b => b.Price).Take(2), (g, b) => new { g.Key, b.Id }));
    }

    [Theory, Engines]
    public async Task The_first_of_each_group_may_stand_beside_other_uses_of_the_group(Engine engine)
    {
        await Shop.Check(engine, s => s.Books.GroupBy(b => b.Year).Select(g => new { N = g.Count(), g.OrderBy(b => b.Id).First().Title }));
        await Shop.Check(engine, s => s.Books.GroupBy(b => b.Year).Select(g => g.MaxBy(b => b.Id)!.Id - g.MinBy(b => b.Id)!.Id));
        await Shop.CheckOrdered(engine, s => s.Books.OrderBy(b => b.Id).GroupBy(b => b.Year).Select(g => g.OrderByDescending(b => b.Id).First()));
    }

    [Theory, Engines]
    public async Task The_rows_of_a_group_are_sorted_as_they_are_gathered(Engine engine)
    {
        static IQueryable<List<int>> Query(IQueryable<Book> books) => books.GroupBy(b => b.Genre).OrderBy(g => g.Key)
            .Select(g => g.OrderByDescending(b => b.Id).OrderBy(b => b.Price).ThenByDescending(b => b.Pages).Select(b => b.Id).ToList());
        await Shop.CheckOrdered(engine, s => Query(s.Books));
        await InOnePass(engine, Query);
    }

    [Theory, Engines]
    public async Task An_aggregate_that_may_be_null_is_looked_for_in_a_subquery(Engine engine) => await Shop.Check(
        engine, s => s.Books.GroupBy(b => b.Year).Where(g => s.Reviews.Select(r => r.Votes).Contains(g.Min(b => b.Pages))).Select(g => g.Key));

    [Theory, Engines]
    public async Task An_aggregate_stays_with_its_group_when_a_subquery_uses_it(Engine engine)
    {
        int[] ids = [1, 3, 4, 9];
        await Shop.Check(engine, s => s.Books.GroupBy(b => b.Year).Select(g => new[] { g.Count(), g.Min(b => b.Id) }.Max()));
        await Shop.Check(engine, s => s.Books.GroupBy(b => b.Year).Select(g => ids.Skip(g.Count()).FirstOrDefault() + ids[g.Count()]));
        await Shop.Check(engine, s => s.Books.GroupBy(b => b.Year).Select(g => ids[g.Count()]).Distinct());
        await Shop.Check(engine, s => s.Books.GroupBy(b => b.Year).Select(g => g.Count()).Select(n => ids[n]));
        await Shop.Check(engine, s => s.Books.GroupBy(b => b.Year).Where(g => s.Tags.Select(t => new { t.Id }).Contains(new { Id = g.Count() + 2 })));
        await Shop.Check(engine, s => s.Books.GroupBy(b => b.Year).Select(g => g.Select(b => b.Id).Append(g.Count()).ToList()));
        await Shop.Check(engine, s => s.Books.GroupBy(b => b.Year).Select(g => g.OrderBy(b => b.Id).Take(g.Count() - 1).Sum(b => b.Id)));
    }

    [Theory, Engines]
    public async Task A_group_outlives_its_select(Engine engine)
    {
        await Shop.CheckOrdered(engine, s => s.Books.GroupBy(b => b.Year).OrderBy(g => g.Key).Take(3).Where(g => g.Count() > 1).Select(g => g.Max(b => b.Id)));
        await Shop.Check(engine, s => s.Books.GroupBy(b => b.AuthorId).Select(g => new { g.Key, N = g.Count() }).Where(x => s.Reviews.Any(r => r.Stars == x.N)));
    }

    [Theory, Engines]
    public async Task A_key_may_be_an_entity_or_hold_one(Engine engine)
    {
        await Shop.Check(engine, s => s.Reviews.GroupBy(r => r.Book).Select(g => new { g.Key.Title, Stars = g.Max(r => r.Stars) }));
        await Shop.Check(engine, s => s.Sales.GroupBy(x => new { x.Edition }, x => x.Quantity, (k, q) => new { k.Edition.Book.Title, Sum = q.Sum() }));
    }

    private static async Task InOnePass<T>(Engine engine, Func<IQueryable<Book>, IQueryable<T>> query)
    {
        await Shop.Check(engine, s => query(s.Books));
        Assert.Equal(2, query((await Shop.Open(engine)).Set<Book>()).ToSql().Split("FROM \"book\"").Length);
    }
}
