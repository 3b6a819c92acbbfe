namespace Rowan.Benchmarks.Peers;

/// <summary>Plain LINQ with default options.</summary>
internal class RowanPeer(Target target) : Peer, IDisposable
{
    protected RowanDatabase Db { get; } = RowanDatabase.Create(target.Engine == Engine.Sqlite
        ? o => o.UseSqlite(target.ConnectionString)
        : o => o.UsePostgreSql(target.ConnectionString));

    public override Item? ByKey(int id) => Db.Set<Item>().FirstOrDefault(i => i.Id == id);

    public override Task<Item?> ByKeyAsync(int id) => Db.Set<Item>().FirstOrDefaultAsync(i => i.Id == id);

    public override List<Item> Page(int owner) => Queries.Page(Db.Set<Item>(), owner).ToList();

    public override IEnumerable<Item> Stream() => Db.Set<Item>();

    public override void Insert(List<Arrival> rows) => Db.BulkInsert(rows);

    public override List<OwnedItem> Join(int first, int last) => Queries.Join(Db.Set<Item>(), Db.Set<Owner>(), first, last).ToList();

    public override List<Owner> OwnersWithItems(int first, int last) => Queries.Range(Db.Set<Owner>(), first, last).Include(o => o.Items).ToList();

    public override void Restock(int first, int last, int quantity)
    {
        using var work = Db.BeginWork();
        Queries.Range(work.Set<Item>(), first, last).ToList().ForEach(item => item.Quantity = quantity);
        work.SaveChanges();
    }

    public void Dispose() => Db.Dispose();
}

internal sealed class RowanFind(Target target) : RowanPeer(target)
{
    public override Item? ByKey(int id) => Db.Find<Item>(id);

    public override Task<Item?> ByKeyAsync(int id) => Db.FindAsync<Item>(id);
}

internal sealed class RowanCompiled : RowanPeer
{
    private readonly CompiledQuery<int, Item> _byKey;
    private readonly CompiledQuery<int, Item> _page;

    public RowanCompiled(Target target) : base(target)
    {
        _byKey = Db.Compile((DataContext d, int id) => d.Set<Item>().Where(i => i.Id == id));
        _page = Db.Compile((DataContext d, int owner) => d.Set<Item>().Where(i => i.OwnerId == owner && i.Active).OrderBy(i => i.Name).Take(PageSize));
    }

    public override Item? ByKey(int id) => _byKey.FirstOrDefault(Db, id);

    public override List<Item> Page(int owner) => _page.ToList(Db, owner);
}
