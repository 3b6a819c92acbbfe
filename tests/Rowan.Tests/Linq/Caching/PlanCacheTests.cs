using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using Rowan.Linq.Caching;

namespace Rowan.Tests.Linq.Caching;

public sealed class PlanCacheTests
{
    [Theory, Engines]
    public async Task A_list_of_any_length_has_one_plan(Engine engine)
    {
        await using var store = await ShopTables.Create(engine);
        foreach (var length in new[] { 0, 1, 3, 100_000 })
        {
            var ids = Enumerable.Range(2, length).ToArray();
            Assert.Equal(Math.Min(length, 11), store.Db.Set<Book>().Count(b => ids.Contains(b.Id)));
        }

        Assert.Single(store.Statements.Distinct());
        Assert.Equal(1, store.Db.Queries.Count);
    }

    [Theory, Engines]
    public async Task Any_kind_of_list_can_be_searched(Engine engine)
    {
        List<string?> names = ["red", null];
        HashSet<int> ids = [1, 4];
        Level[] levels = [Level.Low];
        var lazy = Enumerable.Range(1, 3).Select(i => i * 2);
        List<Author> authors = [ShopData.Authors[0]];
        await Shop.Check(engine, s => s.Authors.Where(a => names.Contains(a.Nickname)));
        await Shop.Check(engine, s => s.Authors.Where(a => ids.Contains(a.Id) || levels.Contains(a.Level)));
        await Shop.Check(engine, s => s.Authors.Where(a => lazy.Contains(a.Id)));
        await Shop.Check(engine, s => s.Books.Where(b => authors.Contains(b.Author!)));
    }

    [Theory, Engines]
    public async Task Each_run_answers_for_its_own_value(Engine engine)
    {
        foreach (var nickname in new[] { null, "red", null, "blue" })
        {
            await Shop.Check(engine, s => s.Authors.Where(a => a.Nickname == nickname));
        }
    }

    [Theory, Engines]
    public async Task A_value_behind_a_false_condition_is_not_evaluated(Engine engine)
    {
        foreach (var like in new[] { null, ShopData.Authors[0], null })
        {
            await Shop.Check(engine, s => s.Authors.Where(a => like == null || a.Age == like.Age));
        }
    }

    [Theory, Engines]
    public async Task Captured_queries_and_lambdas_are_inlined(Engine engine)
    {
        var db = await Shop.Open(engine);
        foreach (var year in new[] { 2000, 2020 })
        {
            var recent = db.Set<Book>().Where(b => b.Year > year);
            Expression<Func<Book, bool>> cheap = b => b.Price < year / 200;
            var expected = ShopData.Authors.Count(a => a.Books.Any(b => b.Year > year && b.Price < year / 200));
            Assert.Equal(expected, db.Set<Author>().Count(a => recent.Where(cheap).Any(b => b.AuthorId == a.Id)));
        }
    }

    [Theory, Engines]
    public async Task A_query_behind_an_indexer_or_a_cast_is_still_one_statement(Engine engine)
    {
        await using var store = await ShopTables.Create(engine);
        object[] holders = [Tuple.Create(store.Db.Set<Book>())];
        Assert.Equal(6, store.Db.Set<Author>().Count(a => ((Tuple<IQueryable<Book>>)holders[0]).Item1.Any(b => b.AuthorId == a.Id)));
        Assert.Single(store.Statements);
    }

    [Theory, Engines]
    public async Task A_plan_does_not_keep_the_objects_that_ran_it(Engine engine)
    {
        await using var store = await ShopTables.Create(engine);
        var callers = Enumerable.Range(0, 10_000).Select(i => new Caller(i).Run(store.Db)).ToList();
        GC.Collect();
        Assert.DoesNotContain(callers, caller => caller.IsAlive);
        Assert.Equal(1, store.Db.Queries.Count);
    }

    [Theory, Engines]
    public async Task Endless_shapes_leave_the_cache_bounded(Engine engine)
    {
        await using var store = await ShopTables.Create(engine);
        for (var i = 0; i < 3 * QueryCache.Capacity; i++) store.Db.Queries.Find(store.Db.QueryRaw<int>($"select {i}").Expression, out _);
        Assert.InRange(store.Db.Queries.Count, 1, QueryCache.Capacity);
    }

    [Theory, Engines]
    public async Task A_compiled_query_takes_new_arguments_on_any_context(Engine engine)
    {
        var db = await Shop.Open(engine);
        var byName = db.Compile((DataContext d, string? name, int take) => d.Set<Author>().Where(a => a.Nickname == name).OrderBy(a => a.Id).Take(take).Select(a => a.Id));
        await using var work = db.BeginWork();
        Assert.Equal([3, 8], await byName.ToListAsync(db, null, 5));
        Assert.Equal([1], byName.AsEnumerable(work, "red", 5));
        Assert.Equal(0, byName.FirstOrDefault(db, "red", 0));
    }

    [Theory, Engines]
    public async Task Find_takes_a_key_of_any_width_or_several(Engine engine)
    {
        var db = await Shop.Open(engine);
        Assert.Equal("Bob", (await db.FindAsync<Author>(2L))!.Name);
        Assert.Equal(250, (await db.FindAsync<Edition>([3, 2]))!.Copies);
        Assert.Null(db.Find<Author>(long.MaxValue));
        Assert.Throws<ArgumentException>(() => db.Find<Edition>(3));
        Assert.Throws<ArgumentException>(() => db.Find<Author>("2"));
    }

    private sealed class Caller(int number)
    {
        [MethodImpl(MethodImplOptions.NoInlining)]
        public WeakReference Run(RowanDatabase db)
        {
            Assert.Equal(number + 1, db.Set<Tag>().Where(t => t.Id == 1).Select(t => Add(t.Id)).Single());
            return new(this);
        }

        private int Add(int id) => id + number;
    }
}
