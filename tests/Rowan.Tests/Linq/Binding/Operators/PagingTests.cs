namespace Rowan.Tests.Linq.Binding.Operators;

public sealed class PagingTests
{
    [Theory, Engines]
    public async Task A_negative_count_takes_nothing_and_skips_nothing(Engine engine)
    {
        await Shop.CheckOrdered(engine, s => s.Books.OrderBy(b => b.Id).Take(0));
        await Shop.CheckOrdered(engine, s => s.Books.OrderBy(b => b.Id).Take(-1));
        await Shop.CheckOrdered(engine, s => s.Books.OrderBy(b => b.Id).Skip(-1));
        await Shop.CheckOrdered(engine, s => s.Books.OrderBy(b => b.Id).Take(5).Skip(2).Skip(1).Take(9));
        await Shop.CheckOrdered(engine, s => s.Books.OrderBy(b => b.Id).TakeLast(3));
        await Shop.CheckOrdered(engine, s => s.Books.OrderBy(b => b.Id).SkipLast(3));
    }

    [Theory, Engines]
    public async Task Operators_after_a_page_see_only_the_page(Engine engine)
    {
        await Shop.Check(engine, s => s.Books.OrderBy(b => b.Id).Skip(2).Take(3).Select(b => b.Title));
        await Shop.Check(engine, s => s.Books.OrderBy(b => b.Id).Skip(2).Take(3).Where(b => b.Year > 2000));
        await Shop.Check(engine, s => s.Books.OrderBy(b => b.Id).Skip(2).Take(3).Join(s.Authors, b => b.AuthorId, a => a.Id, (b, a) => a.Name));
        await Shop.CheckValue(engine, s => s.Books.OrderBy(b => b.Id).Skip(2).Take(3).Count());
        await Shop.CheckOrdered(engine, s => s.Books.OrderBy(b => b.Id).Take(5).OrderByDescending(b => b.Year));
    }

    [Theory, Engines]
    public async Task Distinct_keeps_the_first_of_equal_rows_in_its_place(Engine engine)
    {
        await Shop.CheckOrdered(engine, s => s.Books.Select(b => b.Year).Order().Distinct().Take(2));
        await Shop.CheckOrdered(engine, s => s.Books.Select(b => b.Year).Order().Distinct().Skip(1).Take(1));
        await Shop.CheckOrdered(engine, s => s.Books.OrderByDescending(b => b.Id).Select(b => b.Year).Distinct());
        await Shop.CheckOrdered(engine, s => s.Books.OrderByDescending(b => b.Id).DistinctBy(b => b.AuthorId));
        await Shop.CheckOrdered(engine, s => s.Books.Select(b => b.Year).Distinct().OrderBy(y => -y));
    }

    [Theory, Engines]
    public async Task A_later_order_keeps_the_earlier_as_its_tie_break(Engine engine)
    {
        await Shop.CheckOrdered(engine, s => s.Books.OrderByDescending(b => b.Id).OrderBy(b => b.Year));
    }

    [Theory, Engines]
    public async Task Last_and_Reverse_with_no_order_use_the_key(Engine engine)
    {
        await Shop.CheckValue(engine, s => s.Books.Last());
        await Shop.CheckOrdered(engine, s => s.Editions.Reverse());
        await Shop.CheckValue(engine, s => s.Books.OrderBy(b => b.Price).ThenBy(b => b.Id).Last(b => b.Year < 2010));
    }

    [Theory, Engines]
    public async Task An_element_is_picked_as_linq_picks_it(Engine engine)
    {
        await Shop.CheckValue(engine, s => s.Books.OrderBy(b => b.Id).ElementAt(3));
        await Shop.CheckValue(engine, s => s.Books.OrderBy(b => b.Id).ElementAt(99));
        await Shop.CheckValue(engine, s => s.Books.OrderBy(b => b.Id).ElementAtOrDefault(-1));
        await Shop.CheckValue(engine, s => s.Books.OrderBy(b => b.Id).Single());
        await Shop.CheckValue(engine, s => s.Books.OrderBy(b => b.Id).SingleOrDefault(b => b.Id == 3));
        await Shop.CheckValue(engine, s => s.Books.OrderBy(b => b.Id).MinBy(b => b.Pages));
        await Shop.CheckValue(engine, s => s.Books.OrderBy(b => b.Id).MaxBy(b => b.Price));
        Assert.Equal(-1, (await Shop.Open(engine)).Set<Book>().Select(b => b.Year).FirstOrDefault(y => y > 3000, -1));
    }

    [Theory, Engines]
    public async Task Operators_can_use_a_rows_place(Engine engine)
    {
        await Shop.CheckOrdered(engine, s => s.Books.OrderBy(b => b.Id).Where((b, i) => i % 2 == 0));
        await Shop.CheckOrdered(engine, s => s.Books.OrderBy(b => b.Id).Select((b, i) => new { b.Id, i }));
        await Shop.CheckOrdered(engine, s => s.Books.OrderBy(b => b.Id).TakeWhile(b => b.Year > 2000));
        await Shop.CheckOrdered(engine, s => s.Books.OrderBy(b => b.Id).SkipWhile(b => b.Year > 2000));
        await Shop.CheckOrdered(engine, s => s.Books.OrderBy(b => b.Id).Select(b => b.Title).Index());
        await Shop.CheckOrdered(engine, s => s.Books.OrderBy(b => b.Id).Select(b => b.Id).Append(99).Prepend(-1));
        await Shop.Check(engine, s => s.Authors.SelectMany(a => s.Books.OrderBy(b => b.Id).Take(a.Id), (a, b) => new { a.Id, b.Title }));
    }
}
