using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Ef = Microsoft.EntityFrameworkCore.EntityFrameworkQueryableExtensions;

namespace Rowan.Benchmarks.Peers;

/// <summary>Pooled contexts, no tracking and no thread-safety checks. Its operators are called by class, as Rowan's share their names.</summary>
internal sealed class EfCorePeer : Peer
{
    private readonly PooledDbContextFactory<Context> _contexts;

    public EfCorePeer(Target target)
    {
        var options = new DbContextOptionsBuilder<Context>().UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking).EnableThreadSafetyChecks(false);
        _contexts = new((target.Engine == Engine.Sqlite ? options.UseSqlite(target.Tuned) : options.UseNpgsql(target.Tuned)).Options);
    }

    public override Item? ByKey(int id)
    {
        using var db = _contexts.CreateDbContext();
        return db.Set<Item>().FirstOrDefault(i => i.Id == id);
    }

    public override async Task<Item?> ByKeyAsync(int id)
    {
        await using var db = _contexts.CreateDbContext();
        return await Ef.FirstOrDefaultAsync(db.Set<Item>(), i => i.Id == id);
    }

    public override List<Item> Page(int owner)
    {
        using var db = _contexts.CreateDbContext();
        return Queries.Page(db.Set<Item>(), owner).ToList();
    }

    public override IEnumerable<Item> Stream()
    {
        using var db = _contexts.CreateDbContext();
        foreach (var item in db.Set<Item>())
        {
            yield return item;
        }
    }

    public override void Insert(List<Arrival> rows)
    {
        using var db = _contexts.CreateDbContext();
        db.ChangeTracker.AutoDetectChangesEnabled = false;
        db.AddRange(rows);
        db.SaveChanges();
    }

    public override List<OwnedItem> Join(int first, int last)
    {
        using var db = _contexts.CreateDbContext();
        return Queries.Join(db.Set<Item>(), db.Set<Owner>(), first, last).ToList();
    }

    public override List<Owner> OwnersWithItems(int first, int last)
    {
        using var db = _contexts.CreateDbContext();
        return Ef.Include(Queries.Range(db.Set<Owner>(), first, last), o => o.Items).ToList();
    }

    public override void Restock(int first, int last, int quantity)
    {
        using var db = _contexts.CreateDbContext();
        Ef.AsTracking(Queries.Range(db.Set<Item>(), first, last)).ToList().ForEach(item => item.Quantity = quantity);
        db.SaveChanges();
    }

    private sealed class Context(DbContextOptions<Context> options) : DbContext(options)
    {
        protected override void OnModelCreating(Microsoft.EntityFrameworkCore.ModelBuilder modelBuilder)
        {
            modelBuilder.Entity<Owner>().ToTable("owner");
            modelBuilder.Entity<Item>().ToTable("item").Property(i => i.Created).HasColumnType("timestamp");
            modelBuilder.Entity<Arrival>().ToTable("arrival").Property(a => a.Created).HasColumnType("timestamp");
            foreach (var property in modelBuilder.Model.GetEntityTypes().SelectMany(entity => entity.GetProperties()))
            {
                property.SetColumnName(property.Name == nameof(Item.OwnerId) ? "owner_id" : property.Name.ToLowerInvariant());
            }
        }
    }
}
