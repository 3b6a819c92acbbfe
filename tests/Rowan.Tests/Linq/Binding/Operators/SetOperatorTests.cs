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

    [Theory, Engines]
    public async Task Each_side_of_a_concat_keeps_its_own_lists_and_client_code(Engine engine)
    {
        await Shop.Check(engine, s => s.Authors.Select(a => new { a.Name, Titles = a.Books.Select(b => b.Title).ToList() })
            .Concat(s.Tags.Select(t => new { t.Name, Titles = t.Books.Where(b => b.Year > 2000).Select(b => b.Title).ToList() }))
            .Where(x => x.Titles.Count > 1));
        await Shop.Check(engine, s => s.Authors.Select(a => a.Name.Normalize()).Concat(s.Books.Select(b => b.Title)).Concat(s.Tags.Select(t => t.Name)));
        await Shop.Check(engine, s => s.Authors.Select(a => (object)a.Joined).Concat(s.Books.Select(b => (object)b.Price)));
        await Shop.Check(engine, s => s.Authors.Concat<object>(s.Books).OfType<Book>().Where(b => b.Id > 3));
        await Shop.Check(engine, s => s.Books.GroupBy(b => b.Year).Concat(s.Books.GroupBy(b => b.Id)).Select(g => new { g.Key, N = g.Count() }));
    }

    [Theory, Engines]
    public async Task Collections_in_a_union_compare_by_reference(Engine engine)
    {
        await Shop.Check(engine, s => s.Authors.Where(a => a.Active).Select(a => new { a.Country, a.Books })
            .Union(s.Authors.Where(a => a.Age > 30).Select(a => new { a.Country, a.Books })));
        await Shop.Check(engine, s => s.Books.Select(b => b.Author!.Pupils).Distinct());
        await Shop.Check(engine, s => s.Authors.Select(a => a.Books.Where(b => b.Id > 3)).Distinct());
        await Shop.Check(engine, s => s.Authors.Select(a => a.Books.ToList()).Union(s.Authors.Select(a => a.Books.ToList())));
        await Shop.Check(engine, s => s.Authors.Select(a => new { a.Active, Ids = a.Pupils.Select(p => p.Id).ToList() }).Distinct());
    }

    [Theory, Engines]
    public async Task A_constant_in_an_absent_object_stays_absent_in_a_union(Engine engine) => await Shop.Check(engine, s => s.Authors
        .SelectMany(a => a.Books.Select(b => new { b.Id, Kind = "book" }).DefaultIfEmpty())
        .Concat(s.Tags.Select(t => new { t.Id, Kind = "tag" }))
        .Select(x => x!.Kind));
}
