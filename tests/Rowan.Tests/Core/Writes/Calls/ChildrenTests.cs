using static Rowan.Tests.Core.Writes.Press;

namespace Rowan.Tests.Core.Writes;

public sealed class ChildrenTests
{
    [Theory, Engines(false), Engines(true)]
    public async Task A_graph_can_be_inserted_table_by_table(Engine engine, bool inWork)
    {
        await using var store = await Open(engine);
        await using var work = store.Db.BeginWork();
        DataContext context = inWork ? work : store.Db;
        var author = new Author { Login = "ann" };
        author.Books = [new() { Title = "One", Author = author }, new() { Title = "Two", Author = author }];

        context.Insert(author);
        Assert.Equal("0", await store.Rows("select count(*) from book"));
        context.InsertMany(author.Books);
        work.SaveChanges();

        Assert.Equal("One,1; Two,1", await store.Rows("select title, author_id from book order by id"));
    }
}
