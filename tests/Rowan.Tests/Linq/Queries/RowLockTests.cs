namespace Rowan.Tests.Linq.Queries;

public sealed class RowLockTests
{
    [Theory, Engines]
    public async Task Eight_workers_take_each_job_exactly_once(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, "create table job (id integer primary key, taken integer not null); create index waiting on job (id) where taken = 0");
        await store.Execute("insert into job with recursive n(i) as (select 1 union all select i + 1 from n where i < 10000) select i, 0 from n");

        var taken = 0;
        await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => Task.Run(async () =>
        {
            for (var found = true; found;)
            {
                await store.Db.TransactionAsync(async work =>
                {
                    var jobs = await work.Set<Job>().Where(j => j.Taken == 0).OrderBy(j => j.Id).Take(10).ForUpdate(RowLock.SkipLocked).ToListAsync();
                    jobs.ForEach(job => job.Taken++);
                    found = jobs.Count > 0;
                    Interlocked.Add(ref taken, jobs.Count);
                });
            }
        })));

        Assert.Equal(10_000, taken);
        Assert.Equal(10_000, store.Db.Set<Job>().Count(j => j.Taken == 1));
    }

    [Theory, Engines]
    public async Task A_lock_needs_a_transaction_and_rows_of_a_table(Engine engine)
    {
        var db = await Shop.Open(engine);
        Assert.Contains("transaction", Assert.Throws<InvalidOperationException>(() => db.Set<Tag>().ForUpdate().ToList()).Message);
        Assert.Throws<QueryTranslationException>(() => db.Set<Book>().Select(b => b.Author!).ForUpdate().ToSql());
    }

    public sealed class Job
    {
        public int Id { get; set; }

        public int Taken { get; set; }
    }
}
