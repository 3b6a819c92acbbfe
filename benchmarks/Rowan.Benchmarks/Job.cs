using Rowan.Benchmarks.Peers;
using Rowan.Testing;

namespace Rowan.Benchmarks;

/// <summary>One thing to time. <see cref="Run"/> takes the number of the call, from which it picks its rows.</summary>
internal sealed record Job(string Name, string Title, Func<Peer, int, object?> Run)
{
    public IReadOnlyList<string> Peers { get; init; } = PeerList.ForEveryJob;

    /// <summary>What must happen, untimed, before each call.</summary>
    public Action<Warehouse>? Reset { get; init; }

    /// <summary>Runs the job and returns the rows that it read or wrote, where they are not simply its result.</summary>
    public Func<Warehouse, Peer, object>? Evidence { get; init; }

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
}
