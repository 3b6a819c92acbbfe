namespace Rowan.Benchmarks;

/// <summary>The median time of one call, and what it allocated.</summary>
internal sealed record Measurement(Engine Engine, string Job, string Peer, double Nanoseconds, long? Bytes)
{
    public static double Median(IEnumerable<double> times)
    {
        var sorted = times.Order().ToList();
        return sorted[sorted.Count / 2];
    }
}
