using System.Linq.Expressions;

namespace Rowan.Tests.Linq.Caching;

public sealed class QueryLimitTests
{
    [Theory, Engines]
    public async Task Thousands_of_alternatives_work(Engine engine)
    {
        var db = await Shop.Open(engine);
        var row = Expression.Parameter(typeof(Book));
        var any = Enumerable.Range(3, 5000).Select(Expression (id) => Expression.Equal(Expression.Property(row, nameof(Book.Id)), Expression.Constant(id))).Aggregate(Expression.OrElse);
        Assert.Equal(10, db.Set<Book>().Count(Expression.Lambda<Func<Book, bool>>(any, row)));
    }

    [Theory, Engines]
    public async Task Thousands_of_clauses_and_filters_work(Engine engine)
    {
        var db = await Shop.Open(engine);
        Assert.Equal(10, db.Set<Book>().Count(Enumerable.Range(3, 3000).Select(id => Clause.Of<Book>(b => b.Id == id)).Aggregate((a, b) => a | b)));
        Assert.Equal(2, Enumerable.Range(3, 3000).Aggregate(db.Set<Book>(), (books, id) => books.Where(b => b.Id != id)).Count());
    }

    [Theory, Engines]
    public async Task A_query_past_the_depth_limit_is_refused(Engine engine)
    {
        var db = await Shop.Open(engine);
        var deep = Enumerable.Range(0, 50_000).Aggregate(db.Set<Book>(), (books, _) => books.Skip(1));
        Assert.Contains("deeper than the limit", Assert.Throws<QueryTranslationException>(() => deep.ToList()).Message);
    }

    [Theory, Engines]
    public async Task A_query_that_doubles_at_each_step_ends(Engine engine)
    {
        var db = await Shop.Open(engine);
        var doubled = Enumerable.Range(0, 12).Aggregate(db.Set<Tag>().Select(t => (double)t.Id), (numbers, _) => numbers.Select(n => n + n));
        Assert.Equal(4 * 4096, doubled.Max());

        var row = Expression.Parameter(typeof(Book));
        var huge = Enumerable.Range(0, 60).Aggregate((Expression)Expression.Property(row, nameof(Book.Id)), (sum, _) => Expression.Add(sum, sum));
        Assert.Throws<QueryTranslationException>(() => db.Set<Book>().Sum(Expression.Lambda<Func<Book, int>>(huge, row)));
    }
}
