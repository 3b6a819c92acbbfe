namespace Rowan.Tests.Linq.Binding.Logic;

public sealed class NullLogicTests
{
    [Theory, Engines]
    public async Task Rows_not_in_a_list_include_the_nulls(Engine engine)
    {
        int?[] pages = [77];
        await Shop.Check(engine, s => s.Books.Where(b => !pages.Contains(b.Pages)));
        await Shop.Check(engine, s => s.Books.Where(b => !new int?[] { 77, null }.Contains(b.Pages)));
    }

    [Theory, Engines]
    public async Task A_nullable_flag_that_is_not_true_may_be_null(Engine engine)
    {
        await Shop.Check(engine, s => s.Authors.Where(a => a.Verified != true));
        await Shop.Check(engine, s => s.Authors.Select(a => new { a.Id, And = a.Verified & a.Active, Or = a.Verified | a.Active, Not = !a.Verified }));
    }

    [Theory, Engines]
    public async Task A_method_of_a_null_string_is_false_and_its_negation_true(Engine engine)
    {
        var db = await Shop.Open(engine);
        int[] expected = [.. ShopData.Authors.Where(a => a.Nickname != "red").Select(a => a.Id)];
        Assert.Equal(expected, db.Set<Author>().Where(a => !a.Nickname!.Contains("red")).Select(a => a.Id).Order());
        Assert.Equal(expected, db.Set<Author>().Where(a => a.Nickname!.Contains("red") == false).Select(a => a.Id).Order());
    }

    [Theory, Engines]
    public async Task A_subquery_that_yields_null_contains_null(Engine engine)
    {
        await Shop.CheckValue(engine, s => s.Books.Select(b => b.Pages).Contains(null));
        await Shop.Check(engine, s => s.Reviews.Where(r => s.Books.Select(b => b.Pages).Contains(r.Votes)));
        await Shop.Check(engine, s => s.Reviews.Where(r => !s.Books.Select(b => b.Pages).Contains(r.Stars)));
    }

    [Theory, Engines]
    public async Task Nulls_sort_first_when_ascending(Engine engine)
    {
        await Shop.CheckOrdered(engine, s => s.Books.Select(b => b.Pages).Order());
        await Shop.CheckOrdered(engine, s => s.Books.OrderByDescending(b => b.Pages).ThenBy(b => b.Id));
    }

    [Theory, Engines]
    public async Task A_comparison_with_null_is_false_as_a_value_too(Engine engine)
    {
        await Shop.Check(engine, s => s.Books.Select(b => new { b.Id, Long = b.Pages > 100, Short = !(b.Pages > 100), Maybe = (bool?)(b.Pages > 100) }));
        await Shop.Check(engine, s => s.Books.GroupBy(b => b.Pages > 100).Select(g => new { g.Key, Count = g.Count() }));
    }

    [Theory, Engines]
    public async Task A_condition_of_a_missing_row_is_null_where_it_may_be(Engine engine)
    {
        await Shop.Check(engine, s => from a in s.Authors from x in a.Books.Select(b => new { Long = b.Pages > 100 }).DefaultIfEmpty() select (bool?)x.Long);
        await Shop.Check(engine, s => s.Books.OrderBy(b => b.Id).Select(b => b.Pages > 100).Take(9).Select(isLong => (bool?)isLong));
    }

    [Theory, Engines]
    public async Task Two_nulls_are_equal_but_do_not_join(Engine engine)
    {
        await Shop.Check(engine, s => from a in s.Authors from b in s.Books where a.Nickname == b.Editor select new { a.Id, Book = b.Id });
        await Shop.Check(engine, s => from a in s.Authors join b in s.Books on a.Nickname equals b.Editor select new { a.Id, Book = b.Id });
        await Shop.Check(engine, s => from a in s.Authors join b in s.Books on new { N = a.Nickname } equals new { N = b.Editor } select new { a.Id, Book = b.Id });
    }

    [Theory, Engines]
    public async Task A_member_of_a_missing_parent_is_null(Engine engine)
    {
        var db = await Shop.Open(engine);
        var orphan = db.Set<Book>().Where(b => b.Id == 8);
        Assert.Equal((null, null, false), orphan.Select(b => ValueTuple.Create(b.Author!.Name, (int?)b.Author.Age, b.Author.Active)).Single());
        Assert.Null(orphan.Select(b => b.Author!.Name.Normalize()).Single());
        Assert.Throws<ValueConversionException>(() => orphan.Select(b => b.Author!.Age).Single());
    }

    [Theory, Engines]
    public async Task Aggregates_of_no_rows_give_what_linq_gives(Engine engine)
    {
        await Shop.CheckValue(engine, s => s.Books.Where(b => b.Id < 0).Sum(b => b.Year));
        await Shop.CheckValue(engine, s => s.Books.Where(b => b.Id < 0).Sum(b => b.Pages));
        await Shop.CheckValue(engine, s => s.Books.Where(b => b.Id < 0).Max(b => b.Pages));
        await Shop.CheckValue(engine, s => s.Books.Where(b => b.Id < 0).Max(b => b.Year));
        await Shop.CheckValue(engine, s => s.Books.Where(b => b.Id < 0).Average(b => b.Price));
        await Shop.CheckValue(engine, s => s.Books.Where(b => b.Id < 0).Select(b => b.Year).DefaultIfEmpty().Max());
        await Shop.CheckValue(engine, s => s.Books.Where(b => b.Id < 0).First());
        await Shop.CheckValue(engine, s => s.Books.Where(b => b.Id < 0).FirstOrDefault());
        await Shop.CheckValue(engine, s => s.Books.Where(b => b.Id < 0).MaxBy(b => b.Year));
    }

    [Theory, Engines]
    public async Task An_enum_stored_by_name_compares_and_sorts_by_its_value(Engine engine)
    {
        var genres = new HashSet<Genre> { Genre.Crime, Genre.Science };
        var least = Genre.Crime;
        await Shop.Check(engine, s => s.Books.Where(b => genres.Contains(b.Genre)));
        await Shop.Check(engine, s => s.Books.Where(b => b.Genre >= least && b.Genre != Genre.Science));
        await Shop.CheckOrdered(engine, s => s.Books.OrderBy(b => b.Genre).ThenBy(b => b.Id));
        await Shop.CheckValue(engine, s => s.Books.Max(b => b.Genre));
        await Shop.Check(engine, s => s.Books.GroupBy(b => b.AuthorId).Select(g => g.Min(b => b.Genre)));
    }

    [Theory, Engines]
    public async Task A_fallback_may_have_a_wider_type(Engine engine)
    {
        await Shop.Check(engine, s => s.Authors.Where(a => (a.MentorId ?? a.Rating) > 1.5 && (a.MentorId ?? 5L) > 1 && (a.MentorId ?? 2.5m) < 3));
        await Shop.CheckOrdered(engine, s => s.Samples.OrderBy(x => x.MaybeTiny ?? x.Number).ThenBy(x => x.Id));
        await Shop.Check(engine, s => s.Authors.Where(a => ((object?)a.Nickname ?? a.Country) != null));
    }
}
