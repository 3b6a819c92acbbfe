using Rowan.Benchmarks.Peers;
using Rowan.Testing;
using static System.FormattableString;

namespace Rowan.Benchmarks;

/// <summary>The jobs, for a table of so many rows and an insert of so many.</summary>
internal sealed record JobList(int Rows, int Inserted)
{
    // Never the same twice, so that every save has a change to write.
    private static int s_quantity = 1000;

    public IReadOnlyList<Job> All =>
    [
        new("key", "Row by key", (peer, call) => peer.ByKey(Key(call))) { Peers = PeerList.All },
        new("page", "Page of 20", (peer, call) => peer.Page(Spread(call, Owners))) { Peers = [.. PeerList.All.Except([PeerList.Find])] },
        new("stream", Invariant($"Stream of {Rows:N0}"), (peer, _) => Drain(peer.Stream())) { Evidence = (_, peer) => Digest(peer.Stream()) },
        new("insert", Invariant($"Insert of {Inserted:N0}"), (peer, _) => Insert(peer)) { Reset = warehouse => warehouse.ClearArrivals(), Evidence = Arrived },
        new("join", "Join of 100", (peer, call) => peer.Join(Key(call), Key(call) + 99)),
        new("children", "10 parents, 1,000 children", OwnersWithItems) { Evidence = (_, peer) => Snapshot.Of(OwnersWithItems(peer, 1), ordered: false) },
        new("save", "Load and save 100", (peer, call) => Restock(peer, Key(call), ++s_quantity)) { Evidence = Restocked },
        new("concurrent", "16 async callers, 25 rows each", (peer, call) => Task.WhenAll(Enumerable.Range(0, 16).Select(caller => Task.Run(() => LookUp(peer, call + caller)))).Result),
    ];

    private int Owners => Rows / Warehouse.ItemsPerOwner;

    private List<Arrival> Arrivals => field ??= Warehouse.Arrivals(Inserted);

    private static int Spread(int call, int count) => (int)(call * 7919L % count) + 1;

    private int Key(int call) => Spread(call, Rows - 100);

    private static long Drain(IEnumerable<Item> items) => items.Sum(item => (long)item.Quantity);

    /// <summary>Stands for many rows, in any order.</summary>
    private static long Digest(IEnumerable<Item> items) =>
        items.Sum(i => (long)HashCode.Combine(i.Id, i.OwnerId, i.Name, i.Note, i.Quantity, i.Price, i.Active, i.Created));

    private List<Owner> OwnersWithItems(Peer peer, int call) => peer.OwnersWithItems(Spread(call, Owners - 10), Spread(call, Owners - 10) + 9);

    private object? Insert(Peer peer)
    {
        peer.Insert(Arrivals);
        return null;
    }

    private object Arrived(Warehouse warehouse, Peer peer)
    {
        Insert(peer);
        return Digest(warehouse.Driver.Items($"select {Statements.Columns} from arrival"));
    }

    private static object? Restock(Peer peer, int first, int quantity)
    {
        peer.Restock(first, first + 99, quantity);
        return null;
    }

    private static List<Item> Restocked(Warehouse warehouse, Peer peer)
    {
        Restock(warehouse.Driver, 1, quantity: 0);
        Restock(peer, 1, quantity: 7);
        return [.. warehouse.Driver.Items(Statements.Range, 1, 200).OrderBy(item => item.Id)];
    }

    private async Task<Item?[]> LookUp(Peer peer, int call)
    {
        var items = new Item?[25];
        for (var i = 0; i < items.Length; i++)
        {
            items[i] = await peer.ByKeyAsync(Key((call * items.Length) + i));
        }

        return items;
    }
}
