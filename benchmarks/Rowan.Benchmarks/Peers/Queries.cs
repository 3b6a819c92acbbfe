namespace Rowan.Benchmarks.Peers;

/// <summary>The LINQ that Rowan, linq2db and EF Core all run.</summary>
internal static class Queries
{
    public static IQueryable<Item> Page(IQueryable<Item> items, int owner) =>
        items.Where(i => i.OwnerId == owner && i.Active).OrderBy(i => i.Name).Take(Peer.PageSize);

    public static IQueryable<Item> Range(IQueryable<Item> items, int first, int last) => items.Where(i => i.Id >= first && i.Id <= last);

    public static IQueryable<Owner> Range(IQueryable<Owner> owners, int first, int last) => owners.Where(o => o.Id >= first && o.Id <= last);

    public static IQueryable<OwnedItem> Join(IQueryable<Item> items, IQueryable<Owner> owners, int first, int last) =>
        from i in Range(items, first, last)
        join o in owners on i.OwnerId equals o.Id
        orderby i.Id
        select new OwnedItem { Id = i.Id, Name = i.Name, OwnerName = o.Name };
}
