namespace Rowan.Services.Tests;

/// <summary>These measure the whole process's heap, so nothing runs beside them.</summary>
[CollectionDefinition(DisableParallelization = true)]
[Collection(typeof(FlatMemoryTests))]
public class FlatMemoryTests
{
    private const string FiveMillionRows = """
        create table factor (n integer primary key);
        insert into factor with recursive s(n) as (select 0 union all select n + 1 from s where n < 2499) select n from s;
        create view reading as select a.n * 2500 + b.n as id, 'reading ' || b.n as label from factor a, factor b where a.n < 2000;
        """;

    [Theory, Engines(false), Engines(true)]
    public async Task Five_million_rows_stream_in_under_twenty_megabytes(Engine engine, bool writesInATransaction)
    {
        await using var store = await TestDatabase.Create(engine, FiveMillionRows);
        var before = GC.GetTotalMemory(forceFullCollection: true);
        var (count, sum, peak) = (0L, 0L, 0L);

        await (writesInATransaction ? store.Db.TransactionAsync(Read) : Read(store.Db));

        Assert.Equal((5_000_000, 4_999_999L * 5_000_000 / 2), (count, sum));
        Assert.InRange(peak - before, long.MinValue, 20_000_000);

        async Task Read(DataContext db)
        {
            await foreach (var reading in db.Set<Reading>().AsNoTracking().AsAsyncEnumerable())
            {
                sum += reading.Id;
                if (++count % 1_000_000 == 1)
                {
                    await (writesInATransaction ? db.ExecuteAsync($"insert into factor values ({-count})") : Task.CompletedTask);
                    peak = Math.Max(peak, GC.GetTotalMemory(forceFullCollection: true));
                }
            }
        }
    }

    public sealed record Reading(long Id, string? Label);
}
