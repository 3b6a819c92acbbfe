namespace Rowan.Tests.Linq.Binding;

public sealed class RefusalTests
{
    [Theory, Engines]
    public async Task Client_code_in_a_filter_is_refused_before_anything_is_sent(Engine engine)
    {
        await using var store = await ShopTables.Create(engine);
        var error = Assert.Throws<QueryTranslationException>(() => store.Db.Set<Author>().Where(a => a.Active && IsOdd(a.Age)).ToList());
        Assert.Contains("Cannot translate 'IsOdd(Author.Age)'", error.Message);
        Assert.Contains("AsEnumerable()", error.Message);
        Assert.Contains("Query: Set<Author>().Where(", error.Message);
        Assert.Empty(store.Statements);
    }

    [Theory, Engines]
    public async Task What_sql_would_answer_otherwise_is_refused(Engine engine)
    {
        var db = await Shop.Open(engine);
        var authors = db.Set<Author>();
        var names = new HashSet<string>(StringComparer.OrdinalIgnoreCase) { "ANN" };
        Func<Book, bool> compiled = b => b.Id > 1;
        IQueryable[] queries =
        [
            authors.Where(a => names.Contains(a.Name)),
            authors.Select(a => a.Name).Distinct(StringComparer.OrdinalIgnoreCase),
            authors.Select(a => new Loud(a.Name)).Where(x => x.Name == "ANN"),
            authors.Select(a => new Plain(a.Name)).Distinct(),
            authors.Where(a => a.Books.Any(compiled)),
            authors.Select(a => a.Books.Where(b => IsOdd(b.Id)).ToList()),
            authors.OrderBy(a => IsOdd(a.Id)),
            authors.Zip(authors),
        ];
        Assert.All(queries, query => Assert.Throws<QueryTranslationException>(() => query.GetEnumerator().MoveNext()));
    }

    [Theory, Engines]
    public async Task A_constructor_that_only_stores_its_argument_is_seen_through(Engine engine)
    {
        await Shop.Check(engine, s => s.Authors.Select(a => new Plain(a.Name)).Where(x => x.Name == "Ann").Select(x => x.Name));
        await Shop.Check(engine, s => s.Authors.Select(a => Tuple.Create(a.Name, a.Age)).Where(x => x.Item2 > 30));
    }

    [Theory, Engines]
    public async Task A_query_cannot_mix_two_databases(Engine engine)
    {
        var db = await Shop.Open(engine);
        await using var other = await ShopTables.Create(engine);
        Assert.Contains("another RowanDatabase", Assert.Throws<QueryTranslationException>(() => db.Set<Tag>().Concat(other.Db.Set<Tag>()).ToList()).Message);
        Assert.Throws<QueryTranslationException>(() => db.Set<Tag>().Count(t => other.Db.Set<Book>().Any(b => b.Id == t.Id)));
    }

    private static bool IsOdd(int number) => number % 2 == 1;

    public sealed class Plain(string name)
    {
        public string Name { get; } = name;
    }

    public sealed class Loud(string name)
    {
        public string Name { get; } = name.ToUpperInvariant();
    }
}
