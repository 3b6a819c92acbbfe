namespace Rowan.Tests.Linq.RandomQueries;

/// <summary>Faults that random queries have shown, each cut down to its cause.</summary>
public sealed class FoundAtRandomTests
{
    [Theory, Engines]
    public Task An_aggregate_of_a_nested_group_may_use_only_the_outer_row(Engine engine) => Shop.Check(engine, s => s.Authors.Select(a => new
    {
        a.Id,
        Any = a.Books.GroupBy(b => b.Year).Count(g => g.Any(b => a.Active)),
        Filtered = a.Books.GroupBy(b => b.Year).Sum(g => g.Count(b => a.Age > 30)),
        Distinct = a.Books.GroupBy(b => b.Year).Sum(g => g.Select(b => a.Age).Distinct().Count()),
    }));

    [Theory, Engines]
    public Task Ordered_rows_can_be_grouped_by_a_constant(Engine engine) =>
        Shop.Check(engine, s => s.Books.OrderBy(b => b.Title).GroupBy(b => 1).Select(g => g.Count()));

    [Theory, Engines]
    public Task Ordered_rows_with_an_absent_object_can_be_made_distinct(Engine engine) => Shop.Check(engine, s => s.Authors
        .OrderBy(a => a.Age)
        .LeftJoin(s.Books.Select(b => new { b.AuthorId, b.Editor }), a => a.Id, b => b.AuthorId, (a, b) => new { a.Country, Book = b })
        .Distinct());

    [Theory, Engines]
    public Task The_largest_of_no_flags_throws(Engine engine) => Shop.CheckValue(engine, s => s.Authors.Where(a => a.Age < 0).Max(a => a.Active));

    [Theory, Engines]
    public Task Two_captured_decimals_compare_as_numbers(Engine engine)
    {
        var (small, large) = (4m, 19.99m);
        return Shop.CheckValue(engine, s => s.Books.Select(b => small).Count(price => price > large));
    }

    [Theory, Engines]
    public Task A_test_of_a_null_string_is_null_where_it_may_be(Engine engine) =>
        Shop.Check(engine, s => s.Authors.Where(a => a.Country!.Contains("UK") != a.Mentor!.Verified));

    [Theory, Engines]
    public Task A_flag_of_a_missing_object_stays_missing_through_Distinct(Engine engine) => Shop.Check(engine, s =>
        (from a in s.Authors from x in a.Books.Select(b => new { Old = b.Year < 2005 }).DefaultIfEmpty() select new { a.Id, x }).Distinct().Where(row => (bool?)row.x.Old == false));

    [Theory, Engines]
    public Task Distinct_values_of_the_outer_row_can_be_ordered(Engine engine) =>
        Shop.Check(engine, s => s.Authors.Select(a => a.Books.Select(b => a.Age).Distinct().OrderBy(age => age).FirstOrDefault()));

    [Theory, Engines]
    public async Task An_aggregate_stays_with_its_subquery_when_little_of_that_is_read(Engine engine)
    {
        var never = false;
        await Shop.Check(engine, s => s.Authors.Select(a => s.Tags.Sum(t => a.Books.Where(b => b.Id > t.Id).Count(b => never))));
        await Shop.Check(engine, s => s.Authors.Select(a => a.Books.OrderBy(b => a.Age).Select(b => 1).ToList()));
    }

    [Theory, Engines]
    public Task A_flag_of_a_missing_row_is_false_once_selected(Engine engine)
    {
        bool? none = null;
        return Shop.Check(engine, s => s.Authors.Select(a => new { a.Id, a.Mentor!.Active }).Where(x => x.Active == none));
    }

    [Theory, Engines]
    public async Task A_method_of_a_selected_null_variable_behaves_as_that_of_a_null_column(Engine engine)
    {
        var (none, part) = ((string?)null, "A");
        await Shop.Check(engine, s => s.Authors.Select(a => new { a.Id, Text = none }).Where(x => !x.Text!.Contains(part)));
        await Shop.Check(engine, s => s.Authors.Select(a => new { a.Id, Text = none }).Where(x => x.Text!.Trim() == null));
    }

    [Theory, Engines]
    public Task Groups_of_a_descending_page_can_be_sorted_upwards(Engine engine) => Shop.CheckOrdered(engine, s => s.Books
        .SelectMany(b => b.Editions).Select(e => e.Book!.AuthorId).OrderByDescending(id => id).Take(4)
        .GroupBy(id => id).Select(g => new { g.Key, N = g.Count() }).OrderBy(x => x.Key).Take(1));

    [Theory, Engines]
    public Task Groups_of_a_union_can_be_sorted_downwards(Engine engine) => Shop.CheckOrdered(engine, s =>
        s.Books.Select(b => b.Pages).Union(s.Authors.Select(a => a.MentorId)).GroupBy(n => n).Select(g => new { g.Key, N = g.Count() }).OrderByDescending(x => x.Key).Take(1));
}
