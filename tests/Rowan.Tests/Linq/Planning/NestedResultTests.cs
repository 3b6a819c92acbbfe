namespace Rowan.Tests.Linq.Planning;

public sealed class NestedResultTests
{
    [Theory, Engines]
    public async Task Collections_nest_to_any_depth_in_one_statement(Engine engine)
    {
        await Shop.CheckOrdered(engine, s => s.Authors.OrderBy(a => a.Id).Select(a => new
        {
            a.Name,
            Books = a.Books.OrderBy(b => b.Year).ThenByDescending(b => b.Id).Take(2).Select(b => new { b.Price, a.Age, Reviews = b.Reviews.OrderBy(r => r.Id).ToArray() }).ToList(),
        }));
    }

    [Theory, Engines]
    public async Task Every_type_survives_nesting(Engine engine)
    {
        await Shop.Check(engine, s => s.Tags.Select(t => s.Samples.Where(x => x.Id > t.Id).ToList()));
    }

    [Theory, Engines]
    public async Task A_list_of_only_outer_values_has_a_row_for_each_inner_row(Engine engine)
    {
        await Shop.Check(engine, s => s.Authors.Select(a => a.Books.Select(b => a.Name).ToList()));
        await Shop.Check(engine, s => s.Authors.Select(a => a.Books.Sum(b => a.Age)));
        await Shop.Check(engine, s => s.Authors.Select(a => a.Books.Select(b => new { a.Name, b.Title, One = 1 }).ToList()));
        await Shop.Check(engine, s => s.Authors.Select(a => a.Books.Select(b => 1).ToList()));
    }

    [Theory, Engines]
    public async Task Lists_with_no_order_stand_side_by_side_and_hold_lists_and_missing_rows(Engine engine)
    {
        await Shop.Check(engine, s => s.Authors.Select(a => new
        {
            Books = a.Books.Select(b => new { b.Editor, b.Price, Reviews = b.Reviews.ToList(), b.Author!.Mentor }).ToList(),
            a.Name,
            Titles = a.Books.Select(b => b.Title).ToList(),
        }));
    }

    [Theory, Engines]
    public async Task A_nested_value_that_does_not_fit_names_its_own_column(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, """
            create table crate (id integer primary key, weight integer, label text, packed timestamp);
            insert into crate values (1, null, 'a', '2024-03-01'), (2, 5, null, '2024-03-01'), (3, 5, 'c', null);
            """);
        var crates = store.Db.Set<Crate>();
        foreach (var (id, column) in new[] { (1, "weight"), (2, "label"), (3, "packed") })
        {
            var error = Assert.Throws<ValueConversionException>(() => crates.Select(_ => crates.Where(c => c.Id == id).ToList()).ToList());
            Assert.Contains(column, error.Message);
        }
    }

    [Theory, Engines]
    public async Task A_nested_column_that_equals_another_is_read_for_every_row(Engine engine)
    {
        var db = await Shop.Open(engine);
        var books = db.Set<Book>();
        var rows = await db.Set<Author>().Select(a => new
        {
            a.Id,
            Own = books.Where(b => b.AuthorId == a.Id).ToList(),
            OwnOrOld = books.Where(b => b.AuthorId == a.Id || b.Year < 2000).ToList(),
            Namesakes = books.Where(b => b.AuthorId == b.Id).ToList(),
        }).ToListAsync();
        Assert.All(rows, row =>
        {
            Assert.Equal(Keys(ShopData.Books.Where(b => b.AuthorId == row.Id)), Keys(row.Own));
            Assert.Equal(Keys(ShopData.Books.Where(b => b.AuthorId == row.Id || b.Year < 2000)), Keys(row.OwnOrOld));
            Assert.Equal(Keys(ShopData.Books.Where(b => b.AuthorId == b.Id)), Keys(row.Namesakes));
        });

        static IEnumerable<(int, int?)> Keys(IEnumerable<Book> found) => found.Select(b => (b.Id, b.AuthorId)).Order();
    }

    [Theory, Engines]
    public async Task Client_code_runs_over_nested_lists(Engine engine)
    {
        await Shop.Check(engine, s => s.Authors.Select(a => string.Join("|", a.Books.OrderBy(b => b.Id).Select(b => b.Title))));
        await Shop.Check(engine, s => s.Authors.Select(a => a.Name.Split('n', StringSplitOptions.None).Select(part => part + a.Id).ToList()));
    }

    [Theory, Engines]
    public async Task One_element_of_a_subquery_is_read_whole_or_by_member(Engine engine)
    {
        await Shop.Check(engine, s => s.Authors.Select(a => a.Books.OrderBy(b => b.Id).FirstOrDefault()));
        await Shop.Check(engine, s => s.Authors.Where(a => a.Books.Any()).Select(a => a.Books.OrderBy(b => b.Id).Last().Reviews.Count));
        await Shop.Check(engine, s => s.Authors.Select(a => a.Books.OrderBy(b => b.Id).Select(b => b.Year).FirstOrDefault()));
        await Shop.Check(engine, s => s.Authors.Select(a => a.Books.SingleOrDefault()));
    }

    [Theory, Engines]
    public async Task A_new_object_is_made_for_each_row(Engine engine)
    {
        var db = await Shop.Open(engine);
        var lists = db.Set<Tag>().Select(t => new { t.Id, Notes = new List<string>() }).ToList();
        Assert.NotSame(lists[0].Notes, lists[1].Notes);
    }

    [Theory, Engines]
    public async Task Include_loads_a_limited_collection_and_what_lies_below_it(Engine engine)
    {
        await using var store = await ShopTables.Create(engine);
        var ann = await store.Db.Set<Author>().Include(a => a.Books.OrderByDescending(b => b.Id).Take(2)).ThenInclude(b => b.Reviews).Include(a => a.Profile).SingleAsync(a => a.Id == 1);
        Assert.Equal([(3, 2), (2, 1)], ann.Books.Select(b => (b.Id, b.Reviews.Count)));
        Assert.Equal(2, ann.Profile!.Id);
        Assert.Single(store.Statements);
    }

    private sealed record Crate(int Id, int Weight, string Label, DateTime Packed);
}
