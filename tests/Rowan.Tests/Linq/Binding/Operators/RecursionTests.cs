namespace Rowan.Tests.Linq.Binding.Operators;

public sealed class RecursionTests
{
    [Theory, Engines]
    public async Task Recurse_goes_up_a_reference_and_down_a_collection(Engine engine)
    {
        var db = await Shop.Open(engine);
        Assert.Equal([1, 2, 5, 6], db.Set<Author>().Where(a => a.Id == 6).Recurse(a => a.Mentor).Select(a => a.Id).Order());
        Assert.Equal([1, 2, 3, 5, 6], db.Set<Author>().Where(a => a.Id == 1 || a.Id == 2).Recurse(a => a.Pupils).Select(a => a.Id).Order());
        Assert.Equal([1, 3], db.Set<Author>().Where(a => a.Id == 1).Recurse(a => a.Pupils.Where(p => p.Active)).Select(a => a.Id).Order());
    }

    [Theory, Engines]
    public async Task Recurse_stops_at_its_depth(Engine engine)
    {
        var db = await Shop.Open(engine);
        var root = db.Set<Author>().Where(a => a.Id == 1);
        Assert.Equal([1, 3, 4, 5], Enumerable.Range(0, 4).Select(depth => root.Recurse(a => a.Pupils, depth).Count()));
        Assert.Throws<ArgumentOutOfRangeException>(() => root.Recurse(a => a.Pupils, -1));
    }

    [Theory, Engines]
    public async Task Recurse_ends_on_a_cycle(Engine engine)
    {
        await using var store = await ShopTables.Create(engine);
        await store.Execute("update author set mentor_id = 6 where id = 1");
        var start = store.Db.Set<Author>().Where(a => a.Id == 5);
        Assert.Equal([1, 2, 5, 6], start.Recurse(a => a.Mentor).Select(a => a.Id).Order());
        Assert.Equal([1, 2, 5, 6], start.Recurse(a => a.Mentor, 50).Select(a => a.Id).Order());
    }
}
