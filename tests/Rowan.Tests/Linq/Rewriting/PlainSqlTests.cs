using System.Text.RegularExpressions;

namespace Rowan.Tests.Linq.Rewriting;

public sealed class PlainSqlTests
{
    [Theory, Engines]
    public async Task A_filtered_page_is_one_select(Engine engine)
    {
        var db = await Shop.Open(engine);
        var year = 2001;
        Assert.Equal(
            """
            SELECT b.id FROM book AS b WHERE b.year = ? ORDER BY b.id LIMIT ?
            """,
            Plain(db.Set<Book>().Select(b => new { b.Id, b.Year, b.Author }).Where(b => b.Year == year).OrderBy(b => b.Id).Take(5).Select(b => b.Id)));
    }

    [Theory, Engines]
    public async Task A_join_has_no_subquery(Engine engine)
    {
        var db = await Shop.Open(engine);
        Assert.Equal(
            """
            SELECT b.title FROM author AS a LEFT JOIN book AS b ON a.id = b.author_id AND b.year > 2000
            """,
            Plain(from a in db.Set<Author>() join b in db.Set<Book>().Where(b => b.Year > 2000) on a.Id equals b.AuthorId into books from b in books.DefaultIfEmpty() select b.Title));
    }

    [Theory, Engines]
    public async Task A_subquery_keeps_only_the_columns_in_use(Engine engine)
    {
        var db = await Shop.Open(engine);
        Assert.Equal(
            """
            SELECT t.title FROM (SELECT b.id, b.title, b.year FROM book AS b ORDER BY b.id LIMIT ?) AS t WHERE t.year > 2000 ORDER BY t.id
            """,
            Plain(db.Set<Book>().OrderBy(b => b.Id).Take(5).Where(b => b.Year > 2000).Select(b => b.Title)));
    }

    [Theory, Engines]
    public async Task An_optional_filter_that_is_off_leaves_no_trace(Engine engine)
    {
        var db = await Shop.Open(engine);
        int? year = null;
        Assert.Equal(
            """
            SELECT b.id FROM book AS b
            """,
            Plain(db.Set<Book>().Where(b => year == null || b.Year == year).Select(b => b.Id)));
    }

    private static string Plain(IQueryable query) => Regex.Replace(query.ToSql().Replace("\"", "", StringComparison.Ordinal), @"\+?[?$]\d+", "?");
}
