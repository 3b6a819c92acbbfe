namespace Rowan.Tests.Linq.Binding.Operators;

public sealed class IncludingTests
{
    [Theory, Engines]
    public async Task What_was_included_beyond_a_navigation_goes_with_it(Engine engine)
    {
        await Shop.CheckValue(engine, s => s.Reviews.Include(r => r.Book).ThenInclude(b => b.Tags).Select(r => r.Book).ToList().Sum(b => b.Tags.Count));
        await Shop.CheckValue(engine, s => WithReviews(s).SelectMany(a => a.Books).ToList().Sum(b => b.Reviews.Count));
        await Shop.CheckValue(engine, s => WithReviews(s).Where(a => a.Books.Any(b => b.Year > 2005)).Select(a => a.Books).ToList()
            .Sum(books => books.Sum(b => b.Reviews.Count)));
    }

    [Theory, Engines]
    public async Task A_choice_between_entities_takes_an_include(Engine engine) =>
        await Shop.CheckValue(engine, s => s.Authors.Select(a => a.Mentor ?? a).Include(a => a.Books).ToList().Sum(a => a.Books.Count));

    private static IQueryable<Author> WithReviews(Shop shop) => shop.Authors.Include(a => a.Books).ThenInclude(b => b.Reviews);
}
