using System.Diagnostics;
using Rowan.Benchmarks.Peers;

namespace Rowan.Benchmarks;

/// <summary>Times a new process of this program, from its launch until it has printed its first row.</summary>
internal static class ColdStart
{
    public const string Name = "start";
    public const string ChildCommand = "first-row";
    private const int Key = 42;

    public static void PrintFirstRow(string peer, Target target) => Console.WriteLine(PeerList.Open(peer, target).ByKey(Key)!.Name);

    public static IEnumerable<Measurement> Measure(Warehouse warehouse, string[] peers, Mode mode) =>
        from round in Enumerable.Range(0, mode.FewestRounds)
        from peer in peers
        group Launch(warehouse, peer).TotalNanoseconds by peer into times
        select new Measurement(warehouse.Target.Engine, "Process start to first row", times.Key, Measurement.Median(times), null);

    private static TimeSpan Launch(Warehouse warehouse, string peer)
    {
        var (engine, connectionString) = warehouse.Target;
        var started = Stopwatch.GetTimestamp();
        using var child = Process.Start(new ProcessStartInfo("dotnet", [typeof(ColdStart).Assembly.Location, ChildCommand, peer, $"{engine}", connectionString])
        {
            RedirectStandardOutput = true,
        })!;
        var row = child.StandardOutput.ReadLine();
        var elapsed = Stopwatch.GetElapsedTime(started);
        child.WaitForExit();
        return row == warehouse.Driver.ByKey(Key)!.Name ? elapsed : throw new InvalidOperationException($"A new process with {peer} printed '{row}', which is not the row.");
    }
}
