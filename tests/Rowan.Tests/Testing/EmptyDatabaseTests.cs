namespace Rowan.Tests.Testing;

public sealed class EmptyDatabaseTests
{
    [Theory, Engines]
    public async Task A_database_holds_nothing_of_the_test_before(Engine engine)
    {
        for (var round = 0; round < 3; round++)
        {
            await using var database = await EmptyDatabase.Create(engine);
            await database.Execute("create table note (id int); insert into note values (1);" + engine.Pick("", "create schema sales"));

            await using var connection = await database.Connect();
            await using var count = connection.CreateCommand();
            count.CommandText = "select count(*) from note";
            Assert.Equal(1L, await count.ExecuteScalarAsync());
        }
    }
}
