namespace Rowan.Tests.Linq.Rewriting;

public sealed class StoredFormTests
{
    [Theory, Engines]
    public async Task A_flag_that_is_stored_as_a_word_is_a_truth_wherever_it_is_used(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, """
            create table lamp (id integer primary key, lit boolean not null, spare boolean, next_id integer);
            insert into lamp values (1, 't', 'yes', 2), (2, 'TRUE', 'f', 3), (3, 'no', 'y', 1), (4, 'f', null, null);
            """);
        var lamps = store.Db.Set<Lamp>().Include(l => l.Next).ToList();
        void Check<T>(Func<IQueryable<Lamp>, IQueryable<T>> query) =>
            Assert.Equal(Snapshot.Of(query(MemoryQuery.Over(lamps)), ordered: false), Snapshot.Of(query(store.Db.Set<Lamp>()), ordered: false));

        Check(all => all.Select(l => new { l.Id, l.Next!.Lit }));
        Check(all => all.GroupBy(l => l.Next!.Lit).Select(g => new { g.Key, Count = g.Count() }));
        Check(all => all.Select(l => new { l.Id, Not = !l.Spare, And = l.Spare & l.Lit, Or = l.Spare | l.Lit }));
        Check(all => all.Select(l => new { l.Id, Text = l.Lit + "/" + l.Spare, Number = Convert.ToInt32(l.Lit) }));
        Check(all => all.Select(l => new { l.Id, First = all.Where(o => o.Id > l.Id).OrderBy(o => o.Id).Select(o => o.Lit).FirstOrDefault() }));
    }

    [Theory, Engines]
    public async Task A_computed_decimal_with_more_digits_than_fit_is_rounded_wherever_it_goes(Engine engine)
    {
        await Shop.CheckValue(engine, s => s.Books.Sum(b => b.Price / 7));
        await Shop.Check(engine, s => s.Books.Select(b => b.Price).Concat(s.Authors.Select(a => a.Books.Sum(b => b.Price / 7))));
        await Shop.Check(engine, s => s.Books.Select(b => b.Year < 2000 ? b.Price : b.Price * (1m / 3)));
    }

    public sealed class Lamp
    {
        public int Id { get; set; }
        public bool Lit { get; set; }
        public bool? Spare { get; set; }
        public int? NextId { get; set; }
        public Lamp? Next { get; set; }
    }
}
