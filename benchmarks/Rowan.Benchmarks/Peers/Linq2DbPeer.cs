using LinqToDB;
using LinqToDB.Data;
using LinqToDB.DataProvider.PostgreSQL;
using LinqToDB.DataProvider.SQLite;
using LinqToDB.Mapping;

namespace Rowan.Benchmarks.Peers;

/// <summary>One mapping schema and one set of options for all connections, and bulk copy.</summary>
internal sealed class Linq2DbPeer : Peer
{
    private static readonly BulkCopyOptions Bulk = new(BulkCopyType: BulkCopyType.ProviderSpecific);
    private readonly DataOptions _options;

    public Linq2DbPeer(Target target)
    {
        var mapping = new FluentMappingBuilder();
        MapColumns(mapping.Entity<Item>().HasTableName("item"));
        MapColumns(mapping.Entity<Arrival>().HasTableName("arrival"));
        mapping.Entity<Owner>().HasTableName("owner")
            .Property(o => o.Id).HasColumnName("id").IsPrimaryKey()
            .Property(o => o.Name).HasColumnName("name").IsNotNull()
            .Association(o => o.Items, o => o.Id, i => i.OwnerId);
        var options = new DataOptions().UseMappingSchema(mapping.Build().MappingSchema);
        _options = target.Engine == Engine.Sqlite
            ? options.UseSQLite(target.Tuned, SQLiteProvider.Microsoft)
            : options.UsePostgreSQL(target.Tuned, PostgreSQLVersion.v15);
    }

    public override Item? ByKey(int id)
    {
        using var db = new DataConnection(_options);
        return db.GetTable<Item>().FirstOrDefault(i => i.Id == id);
    }

    public override async Task<Item?> ByKeyAsync(int id)
    {
        await using var db = new DataConnection(_options);
        return await LinqToDB.Async.AsyncExtensions.FirstOrDefaultAsync(db.GetTable<Item>(), i => i.Id == id);
    }

    public override List<Item> Page(int owner)
    {
        using var db = new DataConnection(_options);
        return Queries.Page(db.GetTable<Item>(), owner).ToList();
    }

    public override IEnumerable<Item> Stream()
    {
        using var db = new DataConnection(_options);
        foreach (var item in db.GetTable<Item>())
        {
            yield return item;
        }
    }

    public override void Insert(List<Arrival> rows)
    {
        using var db = new DataConnection(_options);
        using var transaction = db.BeginTransaction();
        db.BulkCopy(Bulk, rows);
        transaction.Commit();
    }

    public override List<OwnedItem> Join(int first, int last)
    {
        using var db = new DataConnection(_options);
        return Queries.Join(db.GetTable<Item>(), db.GetTable<Owner>(), first, last).ToList();
    }

    public override List<Owner> OwnersWithItems(int first, int last)
    {
        using var db = new DataConnection(_options);
        return Queries.Range(db.GetTable<Owner>(), first, last).LoadWith(o => o.Items).ToList();
    }

    public override void Restock(int first, int last, int quantity)
    {
        using var db = new DataConnection(_options);
        var items = Queries.Range(db.GetTable<Item>(), first, last).ToList();
        using var transaction = db.BeginTransaction();
        foreach (var item in items)
        {
            item.Quantity = quantity;
            db.Update(item);
        }

        transaction.Commit();
    }

    private static void MapColumns<T>(EntityMappingBuilder<T> entity) where T : ItemColumns => entity
        .Property(i => i.Id).HasColumnName("id").IsPrimaryKey()
        .Property(i => i.OwnerId).HasColumnName("owner_id")
        .Property(i => i.Name).HasColumnName("name").IsNotNull()
        .Property(i => i.Note).HasColumnName("note")
        .Property(i => i.Quantity).HasColumnName("quantity")
        .Property(i => i.Price).HasColumnName("price")
        .Property(i => i.Active).HasColumnName("active")
        .Property(i => i.Created).HasColumnName("created");
}
