using System.Collections.Immutable;

namespace Rowan.Tests.Linq.Binding.Collections;

public sealed class CollectionTests
{
    [Theory, Engines]
    public async Task Joined_text_can_be_filtered_and_sorted_by(Engine engine)
    {
        var separator = "', ";
        await Shop.Check(engine, s => s.Authors.Where(a => string.Join(",", a.Books.OrderBy(b => b.Id).Select(b => b.Title)).Contains("c,a")));
        await Shop.CheckOrdered(engine, s => s.Books
            .Select(b => string.Join(separator, b.Reviews.OrderByDescending(r => r.Id).Select(r => r.Text))).Order());
        await Shop.Check(engine, s => s.Books.GroupBy(b => b.Year)
            .Select(g => string.Join('|', g.Where(b => b.Id > 1).OrderBy(b => b.Editor).Select(b => b.Pages))).Distinct());
        await Shop.Check(engine, s => s.Authors.Select(a => string.Concat(a.Books.Select(b => b.Genre).Distinct().Order())).Distinct());
        await Shop.Check(engine, s => s.Authors.Select(a => string.Join(" ", new[] { a.Name, a.Nickname }.Where(part => part != null))).Distinct());
        await Shop.Check(engine, s => s.Authors.Select(a => string.Join(a.Country, a.Books.Select(b => a.Name))).Distinct());
    }

    [Theory, Engines]
    public async Task A_local_collection_may_be_a_struct(Engine engine)
    {
        ImmutableArray<int> ids = [1, 3];
        await Shop.Check(engine, s => s.Authors.Where(a => ids.Contains(a.Id)));
        await Shop.Check(engine, s => s.Authors.Where(a => ids.Any(id => id == a.MentorId) && ids.All(id => id != a.Id)));
    }

    [Theory, Engines]
    public async Task What_only_the_client_can_do_with_a_collection_is_done_there(Engine engine)
    {
        await Shop.Check(engine, s => s.Authors.Select(a => string.Join(",", a.Books.OrderBy(b => b.Id).Select(b => b.Title.Normalize()))));
        await Shop.Check(engine, s => s.Authors.Select(a => string.Join(",", new[] { a.Name, "x" }.Where(part => part.IsNormalized()))));
        await Shop.Check(engine, s => s.Authors.Select(a => a.Books.Select(b => b.Title.Normalize()).ToHashSet().Count));
    }

    [Theory, Engines]
    public async Task A_list_that_is_written_out_works_as_an_array_does(Engine engine)
    {
        await Shop.Check(engine, s => s.Authors.Where(a => new List<int?> { a.MentorId, 28, null }.Contains(a.Id - 1)));
        await Shop.Check(engine, s => s.Authors.Where(a => new List<string?> { a.Name, a.Nickname }.Any(name => name == "red")));
        await Shop.Check(engine, s => s.Authors.Select(a => new object[] { a.Name, a.Age }).Where(x => (int)x[1] > 30 && x.Length == 2));
    }

    [Theory, Engines]
    public async Task Rows_can_be_sorted_by_their_place_in_a_local_list(Engine engine)
    {
        int[] ids = [4, 1, 4, 3];
        List<string?> countries = ["US", null];
        List<Genre> genres = [Genre.Science, Genre.Poetry];
        await Shop.CheckOrdered(engine, s => s.Authors.OrderBy(a => Array.IndexOf(ids, a.Id)).ThenBy(a => a.Id));
        await Shop.Check(engine, s => s.Books.Select(b => new { b.Id, A = countries.IndexOf(b.Author!.Country), B = genres.IndexOf(b.Genre) }).Distinct());
    }

    [Theory, Engines]
    public async Task A_collection_may_be_chosen_or_missing(Engine engine)
    {
        await Shop.Check(engine, s => s.Authors.Select(a => a.Active ? a : null).Select(a => new { Any = a!.Books.Any(), N = (int?)a.Books.Count }));
        await Shop.Check(engine, s => s.Authors.Select(a => a.Active ? null : a).Where(a => !a!.Books.All(b => b.Year > 2000)));
        await Shop.Check(engine, s => s.Authors.Select(a => a.Active ? a : null).Where(a => a != null).SelectMany(a => a!.Books));
        await Shop.Check(engine, s => s.Authors.Where(a => (a.Active ? a.Books.Select(b => b.Id).ToList() : new List<int>()).Count > 2));
    }

    [Theory, Engines]
    public async Task A_set_of_rows_is_their_distinct_values(Engine engine) =>
        await Shop.Check(engine, s => s.Authors.Where(a => a.Books.Select(b => b.Year).ToHashSet().Count == 2));
}
