namespace Rowan.Tests.Linq.Binding.Objects;

public sealed class ClientLambdaTests
{
    [Theory, Engines]
    public async Task Selectors_of_a_nested_dictionary_read_relations(Engine engine)
    {
        await Shop.Check(engine, s => s.Authors.Select(a => a.Books.ToDictionary(b => b.Id, b => b.Reviews.Count).Values.ToList()));
        await Shop.Check(engine, s => s.Authors.Select(a => a.Books.ToLookup(b => b.Reviews.Count).Select(g => g.Key * 100 + g.Count()).ToList()));
        await Shop.Check(engine, s => s.Books.GroupBy(b => b.Year).Select(g => g.ToLookup(b => b.Author!.Name, b => b.Id, StringComparer.OrdinalIgnoreCase).Select(x => x.Key).ToList()));
    }

    [Theory, Engines]
    public async Task Methods_of_a_list_read_relations(Engine engine)
    {
        await Shop.Check(engine, s => s.Authors.Select(a => a.Books.ToList().ConvertAll(b => b.Reviews.Count)));
        await Shop.Check(engine, s => s.Authors.Select(a => a.Books.ToList().FindAll(b => b.Reviews.Count > 0)));
        await Shop.Check(engine, s => s.Authors.Select(a => a.Books.OrderBy(b => b.Id).ToList().Find(b => b.Reviews.Count > 0)));
    }

    [Theory, Engines]
    public async Task Other_client_lambdas_may_not_take_a_relation_for_empty(Engine engine)
    {
        var authors = (await Shop.Open(engine)).Set<Author>();
        var error = Assert.Throws<QueryTranslationException>(() => authors.Select(a => a.Books.Aggregate(0, (n, b) => n + b.Reviews.Count)).ToList());
        Assert.Contains("'b.Reviews': Aggregate runs on the client", error.Message);
        Assert.Throws<QueryTranslationException>(() => authors.Select(a => a.Books.Chunk(2).Select(two => two[0].Author!.Name).ToList()).ToList());
        await Shop.Check(engine, s => s.Authors.Select(a => a.Books.Select(b => b.Reviews.Count).Aggregate(0, (n, count) => n + count)));
        await Shop.Check(engine, s => s.Authors.Select(a => a.Books.Aggregate(0, (n, b) => n + b.Year + a.Books.Count)));
    }

    [Theory, Engines]
    public async Task A_relation_of_an_entity_that_client_code_gave_must_be_included(Engine engine)
    {
        var db = await Shop.Open(engine);
        var (authors, books) = (db.Set<Author>().Where(a => a.Books.Any()), db.Set<Book>().OrderBy(b => b.Id));
        Assert.Throws<QueryTranslationException>(() => authors.Select(a => a.Books.Aggregate((x, y) => x.Id > y.Id ? x : y).Reviews.Count).ToList());
        Assert.Throws<QueryTranslationException>(() => books.Select(b => new HashSet<Book> { b }.Sum(x => x.Reviews.Count)).ToList());
        Assert.Equal(books.Select(b => b.Reviews.Count), books.Select(b => new List<Book> { b }.Sum(x => x.Reviews.Count)));
        Assert.Throws<QueryTranslationException>(() => books.Select(b => Same(b).Reviews.Count).ToList());
        Assert.Equal(books.Select(b => b.Reviews.Count), books.Include(b => b.Reviews).Select(b => Same(b).Reviews.Count));
    }

    [Theory, Engines]
    public async Task A_method_group_is_the_lambda_that_calls_it(Engine engine)
    {
        var recent = Clause.Of<Book>(b => b.Year > 2020);
        List<int> ids = [1, 3];
        await Shop.Check(engine, s => s.Authors.Where(a => a.Books.Any(recent.Matches)));
        await Shop.Check(engine, s => s.Authors.Where(a => a.Books.Select(b => b.Id).Any(ids.Contains)));
        await Shop.Check(engine, s => s.Authors.Where(a => a.Books.Select(b => b.Editor).All(string.IsNullOrEmpty)));
        await Shop.Check(engine, s => s.Authors.Where(a => ids.Any(a.Books.Select(b => b.Id).Contains)));
    }

    [Theory, Engines]
    public async Task A_method_that_reads_a_relation_is_refused_unless_it_is_included(Engine engine)
    {
        var authors = (await Shop.Open(engine)).Set<Author>().OrderBy(a => a.Id);
        Assert.Contains("Author.Books", Assert.Throws<QueryTranslationException>(() => authors.Select(a => CountBooks(a)).ToList()).Message);
        Assert.Throws<QueryTranslationException>(() => authors.Select(a => new Card(a)).ToList());
        Assert.Throws<QueryTranslationException>(() => authors.Include(a => a.Pupils).Select(a => CountBooks(a)).ToList());
        Assert.Equal(3, authors.Include(a => a.Books).Select(a => new Card(a)).First().Books);
        Assert.Equal("Ann!", authors.Select(a => Greet(a)).First());
    }

    private static int CountBooks(Author author) => author.Books.Count;

    private static string Greet(Author author) => $"{author.Name}!";

    private sealed class Card(Author author)
    {
        public int Books { get; } = CountBooks(author);
    }

    private static Book Same(Book book) => book;
}
