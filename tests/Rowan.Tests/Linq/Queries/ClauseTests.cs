namespace Rowan.Tests.Linq.Queries;

public sealed class ClauseTests
{
    [Theory, Engines]
    public async Task Clauses_combine_in_sql_as_in_memory(Engine engine)
    {
        var young = Clause.Of<Author>(a => a.Age < 30);
        var rated = Clause.Of<Author>(a => a.Rating > 3);
        foreach (var clause in new[] { young | !rated, !(young & rated), Clause.All<Author>(), Clause.Any<Author>(), Clause.Any([young, rated]) })
        {
            await Shop.Check(engine, s => s.Authors.Where(clause));
            await Shop.Check(engine, s => s.Books.Where(b => clause.Matches(b.Author)));
            await Shop.Check(engine, s => s.Authors.Where(a => a.Pupils.Where(clause).Any()));
        }
    }

    [Theory, Engines]
    public async Task A_member_named_at_run_time_sorts_and_filters(Engine engine)
    {
        var db = await Shop.Open(engine);
        Assert.Equal([12, 11, 7, 6], db.Set<Book>().WhereMember("author.age", MemberTest.Greater, "60").OrderByMember("Author.Age", descending: true).ThenByMember("id", descending: true).Select(b => b.Id));
        Assert.Equal(4, db.Set<Book>().WhereMember("genre", "Crime").Count());
        Assert.Equal(4, db.Set<Book>().WhereMember("genre", "cri_me").Count());
        Assert.Equal(2, db.Set<Book>().WhereMember("title", MemberTest.StartsWith, "Ab").Count());
    }

    [Theory, Engines]
    public async Task A_name_or_value_that_does_not_fit_the_model_is_refused(Engine engine)
    {
        var db = await Shop.Open(engine);
        Assert.Contains("'Title'", Assert.Throws<MappingException>(() => db.Set<Book>().OrderByMember("titel")).Message);
        Assert.Throws<MappingException>(() => db.Set<Book>().OrderByMember("Reviews"));
        Assert.Throws<ValueConversionException>(() => db.Set<Book>().WhereMember("Year", "soon"));
        Assert.Contains("Crime", Assert.Throws<ValueConversionException>(() => db.Set<Book>().WhereMember("Genre", "soon")).Message);
    }

    [Theory, Engines]
    public async Task A_compiled_query_takes_a_clause_as_an_argument(Engine engine)
    {
        var db = await Shop.Open(engine);
        var query = db.Compile((DataContext d, Clause<Author> clause, int least) =>
            d.Set<Author>().Where(clause).Where(a => a.Id >= least).Select(a => a.Id).Order());
        Assert.Equal([6, 7], query.ToList(db, Clause.Of<Author>(a => a.Age < 30), 3));
        Assert.Equal(4, await query.FirstOrDefaultAsync(db, Clause.Of<Author>(a => a.Age > 60), 0));
    }
}
