using System.Diagnostics;
using System.Runtime;
using Rowan.Benchmarks.Peers;

namespace Rowan.Benchmarks;

/// <summary>As many calls of one job by one peer as take a few milliseconds, or one if it takes longer.</summary>
internal sealed class Turn(Warehouse warehouse, Job job, string peer)
{
    private const int StrayMethods = 3;
    private static readonly TimeSpan Length = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan Quiet = TimeSpan.FromMilliseconds(600);

    // Shared, so that no peer reads the rows that the one before it has just brought into a cache.
    private static int s_call;
    private readonly Peer _peer = warehouse.Peer(peer);

    public string Peer => peer;

    public int Calls { get; private set; } = 1;

    public TimeSpan Expected { get; private set; }

    /// <summary>Calls the peer until the runtime, which optimises hot code in the background, has had nothing to compile for a while.</summary>
    public static Turn WarmUp(Warehouse warehouse, Job job, string peer, Mode mode)
    {
        var turn = new Turn(warehouse, job, peer);
        var (started, fastest) = (Stopwatch.GetTimestamp(), TimeSpan.MaxValue);
        var (compiled, quietSince) = (JitInfo.GetCompiledMethodCount(), started);
        do
        {
            job.Reset?.Invoke(warehouse);
            var before = Stopwatch.GetTimestamp();
            turn.Take();
            fastest = TimeSpan.FromTicks(Math.Min(fastest.Ticks, Stopwatch.GetElapsedTime(before).Ticks));
            if (JitInfo.GetCompiledMethodCount() > compiled + StrayMethods)
            {
                (compiled, quietSince) = (JitInfo.GetCompiledMethodCount(), Stopwatch.GetTimestamp());
            }
        }
        while (Stopwatch.GetElapsedTime(quietSince) < Quiet && Stopwatch.GetElapsedTime(started) < mode.LongestWarmUp);

        turn.Calls = job.Reset is null ? (int)Math.Ceiling(Length / fastest) : 1;
        turn.Expected = fastest * turn.Calls;
        return turn;
    }

    public void Take()
    {
        for (var i = 0; i < Calls; i++)
        {
            job.Run(_peer, ++s_call);
        }
    }

    public long BytesPerCall()
    {
        job.Reset?.Invoke(warehouse);
        var before = GC.GetTotalAllocatedBytes(precise: true);
        Take();
        return (GC.GetTotalAllocatedBytes(precise: true) - before) / Calls;
    }
}
