namespace Rowan.Tests.Linq.Binding.Operators;

public sealed class SetOperatorTests
{
    [Theory, Engines]
    public async Task Set_operators_treat_nulls_as_equal(Engine engine)
    {
        await Shop.Check(engine, s => s.Authors.Select(a => a.Nickname).Union(s.Books.Select(b => b.Editor)));
        await Shop.Check(engine, s => s.Authors.Select(a => a.Nickname).Concat(s.Books.Select(b => b.Editor)));
        await Shop.Check(engine, s => s.Authors.Select(a => a.Nickname).Intersect(s.Books.Select(b => b.Editor)));
        await Shop.Check(engine, s => s.Authors.Select(a => a.Nickname).Except(s.Books.Select(b => b.Editor)));
    }

    [Theory, Engines]
    public async Task Set_operators_keep_an_order(Engine engine)
    {
        await Shop.CheckOrdered(engine, s => s.Books.OrderByDescending(b => b.Id).Select(b => b.AuthorId).Union(s.Authors.OrderBy(a => a.Id).Select(a => a.MentorId)));
        await Shop.CheckOrdered(engine, s => s.Books.OrderByDescending(b => b.Id).Select(b => b.AuthorId).Concat(s.Authors.OrderBy(a => a.Id).Select(a => a.MentorId)));
        await Shop.CheckOrdered(engine, s => s.Books.OrderByDescending(b => b.Id).Select(b => b.AuthorId).Intersect(s.Authors.OrderBy(a => a.Id).Select(a => a.MentorId)));
        await Shop.CheckOrdered(engine, s => s.Books.OrderByDescending(b => b.Id).Select(b => b.AuthorId).Except(s.Authors.OrderBy(a => a.Id).Select(a => a.MentorId)));
        await Shop.CheckOrdered(engine, s => s.Books.OrderBy(b => b.Id).ExceptBy(s.Authors.Select(a => a.Nickname), b => b.Editor));
    }

    [Theory, Engines]
    public async Task Entities_and_constants_line_up(Engine engine)
    {
        await Shop.Check(engine, s => s.Books.Where(b => b.Year < 2000).Union(s.Books.Where(b => b.Price > 10)).Select(b => b.Reviews.Count));
        await Shop.Check(engine, s => s.Authors.Select(a => new { a.Name, Kind = 1 }).Concat(s.Tags.Select(t => new { t.Name, Kind = 2 })).Where(x => x.Kind == 2));
        await Shop.Check(engine, s => s.Books.Select(b => b.Author).Union(s.Authors.Select(a => a.Mentor)));
    }
}
