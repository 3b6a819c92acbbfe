using Rowan.Benchmarks.Peers;
using Rowan.Testing;

namespace Rowan.Benchmarks;

/// <summary>One thing to time. <see cref="Run"/> takes the number of the call, from which it picks its rows.</summary>
internal sealed record Job(string Name, string Title, Func<Peer, int, object?> Run)
{
    private static readonly List<Arrival> Arrivals = Warehouse.Arrivals(10_000);

    // Never the same twice, so that every save has a change to write.
    private static int s_quantity = 1000;

    public static IReadOnlyList<Job> All { get; } =
    [
        new("key", "Row by key", (peer, call) => peer.ByKey(Key(call))) { Peers = PeerList.All },
        new("page", "Page of 20", (peer, call) => peer.Page(Spread(call, Warehouse.Owners))) { Peers = [.. PeerList.All.Except([PeerList.Find])] },
        new("stream", "Stream of 100,000", (peer, _) => Drain(peer.Stream())) { Evidence = (_, peer) => Digest(peer.Stream()) },
        new("insert", "Insert of 10,000", (peer, _) => Insert(peer)) { Reset = warehouse => warehouse.ClearArrivals(), Evidence = Inserted },
        new("join", "Join of 100", (peer, call) => peer.Join(Key(call), Key(call) + 99)),
        new("children", "10 parents, 1,000 children", OwnersWithItems) { Evidence = (_, peer) => Snapshot.Of(OwnersWithItems(peer, 1), ordered: false) },
        new("save", "Load and save 100", (peer, call) => Restock(peer, Key(call), ++s_quantity)) { Evidence = Restocked },
        new("concurrent", "16 async callers, 25 rows each", (peer, call) => Task.WhenAll(Enumerable.Range(0, 16).Select(caller => Task.Run(() => LookUp(peer, call + caller)))).Result),
    ];

    public IReadOnlyList<string> Peers { get; init; } = PeerList.ForEveryJob;

    /// <summary>What must happen, untimed, before each call.</summary>
    public Action<Warehouse>? Reset { get; init; }

    /// <summary>Runs the job and returns the rows that it read or wrote, where they are not simply its result.</summary>
    private Func<Warehouse, Peer, object>? Evidence { get; init; }

    public void CheckSameRows(Warehouse warehouse, IEnumerable<string> peers)
    {
        var expected = Rows(PeerList.Baseline);
        if (peers.FirstOrDefault(peer => Rows(peer) != expected) is { } odd)
        {
            throw new InvalidOperationException($"{Title} on {warehouse.Target.Engine}: {odd} does not give the rows of the hand-written code.");
        }

        string Rows(string peer)
        {
            Reset?.Invoke(warehouse);
            return Snapshot.Of(Evidence?.Invoke(warehouse, warehouse.Peer(peer)) ?? Run(warehouse.Peer(peer), 1));
        }
    }

    private static int Spread(int call, int count) => (int)(call * 7919L % count) + 1;

    private static int Key(int call) => Spread(call, Warehouse.Items - 100);

    private static long Drain(IEnumerable<Item> items) => items.Sum(item => (long)item.Quantity);

    /// <summary>Stands for many rows, in any order.</summary>
    private static long Digest(IEnumerable<Item> items) =>
        items.Sum(i => (long)HashCode.Combine(i.Id, i.OwnerId, i.Name, i.Note, i.Quantity, i.Price, i.Active, i.Created));

    private static List<Owner> OwnersWithItems(Peer peer, int call) => peer.OwnersWithItems(Spread(call, Warehouse.Owners - 10), Spread(call, Warehouse.Owners - 10) + 9);

    private static object? Insert(Peer peer)
    {
        peer.Insert(Arrivals);
        return null;
    }

    private static object Inserted(Warehouse warehouse, Peer peer)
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

    private static async Task<Item?[]> LookUp(Peer peer, int call)
    {
        var items = new Item?[25];
        for (var i = 0; i < items.Length; i++)
        {
            items[i] = await peer.ByKeyAsync(Key((call * items.Length) + i));
        }

        return items;
    }
}
