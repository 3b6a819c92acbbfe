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
}
