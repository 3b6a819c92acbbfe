namespace Rowan.Tests.Linq.Raw;

public sealed class RawQueryTests
{
    [Theory, Engines]
    public async Task A_raw_query_fills_entities_classes_and_scalars_by_name(Engine engine)
    {
        var db = await Shop.Open(engine);
        var name = "O'Brien";
        Assert.Equal(5, db.Query<Author>($"select * from author where name = {name}").Single().Id);
        Assert.Equal(new Tally(3, 1), db.Query<Tally>($"select author_id, count(*) as books from book where author_id = {1} group by author_id;").Single());
        Assert.Equal(12, await db.Query<int>($"select count(*) from book").SingleAsync());
        Assert.Equal([null], db.QueryRaw<string?>("select nickname from author where id = {0} and {1} is null", 3, null));
    }

    [Theory, Engines]
    public async Task Linq_composes_on_a_raw_query(Engine engine)
    {
        var db = await Shop.Open(engine);
        Assert.Equal(["Émile"], db.Query<Author>($"select * from author where age > {50} -- old").Where(a => a.Books.Count > 1).Select(a => a.Name));
        Assert.Equal(2020, db.Query<int>($"select year + 0 from book;").Where(year => year < 2024).Max());
        Assert.Equal(2, db.Query<Tally>($"select author_id, count(*) as books from book group by author_id").Count(t => t.Books == 3));
    }

    [Theory, Engines]
    public async Task A_condition_in_sql_works_beside_joins_and_in_clauses(Engine engine)
    {
        var db = await Shop.Open(engine);
        var even = Clause.Sql<Author>($"id % {2} = 0");
        Assert.Equal([2, 4, 6, 8], db.Set<Author>().WhereSql($"author.id % {2} = 0 or id < 0").Where(a => a.Age > 0).Select(a => a.Id).Order());
        Assert.Equal([2, 6], db.Set<Author>().Where(even).Where(a => a.Mentor!.Age > 0).Select(a => a.Id).Order());
        Assert.Equal([4, 6, 7, 11, 12], db.Set<Book>().Where(b => even.Matches(b.Author)).Select(b => b.Id).Order());
        Assert.Equal(2, db.Set<Edition>().WhereSql($"copies = {250}").Count(e => e.Book.Year > 0));
        Assert.Throws<InvalidOperationException>(() => even.Matches(new()));
    }

    [Theory, Engines]
    public async Task A_tail_may_join_order_and_limit(Engine engine)
    {
        var db = await Shop.Open(engine);
        var books = db.Set<Book>().WithSql($"join author on author.id = book.author_id where author.age > {60} order by book.id desc limit 3");
        Assert.Equal([12, 11, 7], books.ToList().Select(b => b.Id));
        Assert.Equal(2, books.Count(b => b.Year >= 2020));
    }

    [Theory, Engines]
    public async Task Sql_that_would_not_mean_what_it_seems_to_is_refused(Engine engine)
    {
        var db = await Shop.Open(engine);
        Assert.Contains("inside quotes", Assert.Throws<FormatException>(() => db.Set<Author>().WhereSql($"name like '{"A"}%'").ToList()).Message);
        Assert.Throws<FormatException>(() => db.QueryRaw<int>("select {1}", 5).ToList());
        Assert.Contains("'books'", Assert.Throws<MappingException>(() => db.Query<Tally>($"select 1 as author_id, 2 as boks").ToList()).Message);
    }

    [Theory, Engines]
    public async Task A_hole_may_hold_an_argument_of_a_compiled_query(Engine engine)
    {
        var db = await Shop.Open(engine);
        var whole = db.Compile((DataContext d, string? name) => d.Query<int>($"select id from author where name = {name} order by id"));
        Assert.Equal([1, 7], whole.ToList(db, "Ann"));
        Assert.Empty(whole.ToList(db, null));
        Assert.Equal(5, whole.FirstOrDefault(db, "O'Brien"));

        var condition = db.Compile((DataContext d, int n) => d.Set<Author>().WhereSql($"id % {n + 1} = {0}").Select(a => a.Id).Order());
        Assert.Equal([3, 6], condition.ToList(db, 2));
        Assert.Equal([4, 8], condition.ToList(db, 3));
        var tail = db.Compile((DataContext d, int age) => d.Set<Author>().WithSqlRaw("where age > {0}", age).Select(a => a.Id));
        Assert.Equal([8], tail.ToList(db, 70));
        Assert.Throws<QueryTranslationException>(() => db.Compile((DataContext d, string sql) => d.QueryRaw<int>(sql)).ToList(db, "select 1"));
    }

    [Theory, Engines]
    public async Task A_hole_may_hold_a_value_of_the_outer_row(Engine engine)
    {
        var db = await Shop.Open(engine);
        var prolific = db.Set<Author>().Where(a => db.Query<int>($"select id from book where author_id = {a.Id}").Count() > 2);
        Assert.Equal([1, 4], prolific.Select(a => a.Id).Order());
    }

    public sealed record Tally(int Books, int? AuthorId);
}
