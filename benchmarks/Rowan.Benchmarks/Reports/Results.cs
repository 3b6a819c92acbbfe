using Rowan.Benchmarks.Peers;

namespace Rowan.Benchmarks.Reports;

/// <summary>The figures of one run, from which both the table and the chart are made.</summary>
internal sealed class Results(IReadOnlyList<Measurement> all)
{
    public IReadOnlyList<Engine> Engines { get; } = [.. all.Select(m => m.Engine).Distinct()];

    public IReadOnlyList<string> Jobs { get; } = [.. all.Select(m => m.Job).Distinct()];

    public IReadOnlyList<string> PeersOn(Engine engine) => [.. PeerList.All.Where(peer => all.Any(m => m.Engine == engine && m.Peer == peer))];

    public IReadOnlyList<Measurement> Of(Engine engine, string job) => [.. all.Where(m => m.Engine == engine && m.Job == job)];

    /// <summary>Its time over that of the hand-written code.</summary>
    public double Ratio(Measurement measurement) =>
        measurement.Nanoseconds / Of(measurement.Engine, measurement.Job).Single(m => m.Peer == PeerList.Baseline).Nanoseconds;
}
