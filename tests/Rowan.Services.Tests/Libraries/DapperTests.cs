using Dapper;
using Rowan.Services.Tests.Hosting;

namespace Rowan.Services.Tests.Libraries;

public sealed class DapperTests
{
    [Theory, Engines(true), Engines(false)]
    public async Task Dapper_and_Rowan_see_each_other_in_one_transaction_and_end_together(Engine engine, bool commit)
    {
        await using var store = await TestDatabase.Create(engine, "create table note (id int primary key, text text)");
        await using var connection = await store.Db.OpenConnectionAsync();
        await using var transaction = await connection.BeginTransactionAsync();
        await connection.ExecuteAsync("insert into note values (1, @text)", new { text = "Dapper" }, transaction);

        await using (var work = store.Db.BeginWork(connection, transaction))
        {
            (await work.Set<Note>().SingleAsync()).Text += " and Rowan";
            await work.SaveChangesAsync();
        }

        Assert.Equal("Dapper and Rowan", await connection.QuerySingleAsync<string>("select text from note", transaction: transaction));
        await (commit ? transaction.CommitAsync() : transaction.RollbackAsync());
        Assert.Equal(commit ? "Dapper and Rowan" : null, await store.Scalar("select text from note"));
    }
}
