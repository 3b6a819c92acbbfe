using Npgsql;

namespace Rowan.Tests.Providers.PostgreSql;

/// <summary>Tables on which the server refuses COPY or ON CONFLICT, or on which COPY would do less than an insert.</summary>
public sealed class GuardedTableTests
{
    private const string Logged = """
        create table fee (id int primary key, amount int not null);
        create table log (amount int);
        create rule logged as on insert to fee do also insert into log values (new.amount);
        """;

    [Fact]
    public async Task A_bulk_load_obeys_the_rules_of_its_table()
    {
        await using var store = await TestDatabase.Create(Engine.PostgreSql, Logged);

        await store.Db.BulkInsertAsync([new Fee(1, 5), new Fee(2, 7)]);

        Assert.Equal(12L, await store.Scalar("select sum(amount) from log"));
    }

    [Fact]
    public async Task A_bulk_load_works_under_row_security()
    {
        await using var store = await TestDatabase.Create(Engine.PostgreSql, """
            create table fee (id int primary key, amount int not null);
            alter table fee enable row level security;
            create policy positive on fee using (amount > 0);
            """);
        var settings = new NpgsqlConnectionStringBuilder(store.ConnectionString) { Options = "-c role=pg_write_all_data" };
        await using var db = RowanDatabase.Create(o => o.UsePostgreSql(settings.ConnectionString));

        Assert.Equal(2, await db.BulkInsertAsync([new Fee(1, 5), new Fee(2, 7)]));
        await Assert.ThrowsAsync<PostgresException>(() => db.BulkInsertAsync([new Fee(3, -1)]));
    }

    [Theory]
    [InlineData(Logged)]
    [InlineData("create table fee (id int primary key, amount int not null unique deferrable)")]
    public async Task Save_and_GetOrCreate_insert_where_a_conflict_cannot_be_passed_over(string schema)
    {
        await using var store = await TestDatabase.Create(Engine.PostgreSql, schema);

        await store.Db.SaveAsync(new Fee(1, 5));
        await store.Db.GetOrCreateAsync(f => f.Id == 2, () => new Fee(2, 7));

        Assert.Equal(12, store.Db.Set<Fee>().Sum(f => f.Amount));
    }

    private sealed record Fee(int Id, int Amount);
}
