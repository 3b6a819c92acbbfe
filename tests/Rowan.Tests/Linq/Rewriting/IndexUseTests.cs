namespace Rowan.Tests.Linq.Rewriting;

public sealed class IndexUseTests
{
    [Theory, Engines]
    public async Task Everyday_queries_seek_through_an_index(Engine engine)
    {
        await using var store = await Create(engine);
        var (items, id, code) = (store.Db.Set<Item>(), 70, "c70");
        long[] ids = [5, 6];
        IQueryable[] queries =
        [
            items.Where(i => i.Id == id),
            items.Where(i => i.Code == code),
            items.Where(i => ids.Contains(i.Id)),
            items.Where(i => i.Rank >= id && i.Rank < id + 2).OrderBy(i => i.Rank).Take(20),
            items.Where(i => i.Id == id).Select(i => i.Parent!.Code),
            items.Where(i => i.Id == id).SelectMany(i => i.Children),
            items.Where(i => i.Id == id).Include(i => i.Children),
            from a in items from b in items where b.Id == id && a.Code == b.Code select a,
        ];
        foreach (var query in queries) await AssertSeeks(store, d => query.GetEnumerator().MoveNext());
    }

    [Theory, Engines]
    public async Task A_late_page_seeks_to_its_cursor(Engine engine)
    {
        await using var store = await Create(engine);
        foreach (var order in new[] { store.Db.Set<Item>().OrderBy(i => i.Rank), store.Db.Set<Item>().OrderByDescending(i => i.Rank) })
        {
            var cursor = order.ToPage(4000).Next;
            await AssertSeeks(store, d => order.ToPage(20, cursor));
        }
    }

    private static Task<TestDatabase> Create(Engine engine) => TestDatabase.Create(engine, """
        create table item (id integer primary key, code text, rank integer not null, parent_id integer references item);
        insert into item with recursive n(i) as (select 1 union all select i + 1 from n where i < 5000) select i, 'c' || i, i / 5, nullif(i / 2, 0) from n;
        create index item_code on item (code);
        create index item_rank on item (rank, id);
        create index item_parent on item (parent_id);
        analyze item;
        """);

    private static async Task AssertSeeks(TestDatabase store, Action<DataContext> run)
    {
        var statement = Assert.Single(store.Db.Preview(run));
        await using var connection = await store.Db.OpenConnectionAsync();
        await using var command = connection.CreateCommand();
        command.CommandText = store.Engine.Pick("explain query plan ", "explain ") + statement.Sql;
        foreach (var (index, value) in statement.Parameters.Index())
        {
            var parameter = command.CreateParameter();
            parameter.ParameterName = store.Engine.Pick($"?{index + 1}", "");
            parameter.Value = value is object[] list ? store.Engine.Pick<object>($"[{string.Join(',', list)}]", list.Cast<long>().ToArray()) : value;
            command.Parameters.Add(parameter);
        }

        var plan = "";
        await using var reader = await command.ExecuteReaderAsync();
        while (await reader.ReadAsync()) plan += reader.GetString(reader.FieldCount - 1) + "\n";
        Assert.Matches("SEARCH|Index Cond", plan);
        Assert.DoesNotMatch(@"SCAN i|Seq Scan", plan);
    }

    public sealed class Item
    {
        public int Id { get; set; }

        public string? Code { get; set; }

        public int Rank { get; set; }

        public int? ParentId { get; set; }

        public Item? Parent { get; set; }

        public List<Item> Children { get; set; } = [];
    }
}
