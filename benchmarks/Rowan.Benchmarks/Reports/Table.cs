using System.Globalization;
using System.Reflection;
using System.Runtime.InteropServices;
using BenchmarkDotNet.Environments;
using Rowan.Benchmarks.Peers;

namespace Rowan.Benchmarks.Reports;

/// <summary>The results as Markdown: times and allocations per engine, under a line that says where they were measured.</summary>
internal static class Table
{
    public static string Write(Results results, Mode mode, IEnumerable<string> engineVersions)
    {
        var libraries = new[] { ("Dapper", "Dapper"), ("linq2db", "linq2db"), ("EF Core", "Microsoft.EntityFrameworkCore"), ("Npgsql", "Npgsql") }
            .Select(library => $"{library.Item1} {Assembly.Load(library.Item2).GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion.Split('+')[0]}");
        List<string> lines =
        [
            $"Medians of a {mode.Name} run on {HostEnvironmentInfo.GetCurrent().Cpu.Value.ProcessorName}, {Environment.ProcessorCount} cores, {RuntimeInformation.OSDescription}.",
            $"{string.Join(", ", [RuntimeInformation.FrameworkDescription, .. engineVersions, .. libraries])}.",
            "In brackets is the time over that of the hand-written code. The fastest library is in bold.",
        ];
        foreach (var engine in results.Engines)
        {
            lines.AddRange(Rows(results, engine, "time", Timed));
            lines.AddRange(Rows(results, engine, "allocated", Bytes));
        }

        return string.Join('\n', lines) + "\n";

        string Timed(Measurement m)
        {
            var text = m.Peer == PeerList.Baseline ? Time(m) : $"{Time(m)} ({Figure(results.Ratio(m))})";
            return m == results.Of(m.Engine, m.Job).Where(other => other.Peer is not (PeerList.Baseline or PeerList.WithTree)).MinBy(other => other.Nanoseconds) ? $"**{text}**" : text;
        }
    }

    public static string NameOf(Engine engine) => engine == Engine.Sqlite ? "SQLite" : "PostgreSQL";

    public static string Time(Measurement m) => m.Nanoseconds < 1e6 ? $"{Figure(m.Nanoseconds / 1e3)} µs" : $"{Figure(m.Nanoseconds / 1e6)} ms";

    public static string Bytes(Measurement m) => m.Bytes switch
    {
        null => "",
        < 1024 * 1024 and var bytes => $"{Figure(bytes / 1024.0)} KB",
        { } bytes => $"{Figure(bytes / 1024.0 / 1024)} MB",
    };

    public static string Figure(double value) => value.ToString(value < 10 ? "0.00" : value < 100 ? "0.0" : "0", CultureInfo.InvariantCulture);

    private static IEnumerable<string> Rows(Results results, Engine engine, string what, Func<Measurement, string> cell)
    {
        var peers = results.PeersOn(engine);
        return
        [
            "",
            $"| {NameOf(engine)}, {what} | {string.Join(" | ", peers)} |",
            $"|---|{string.Concat(peers.Select(_ => "--:|"))}",
            .. from job in results.Jobs
               let cells = peers.Select(peer => results.Of(engine, job).SingleOrDefault(m => m.Peer == peer) is { } m ? cell(m) : "").ToList()
               where cells.Any(text => text.Length > 0)
               select $"| {job} | {string.Join(" | ", cells)} |",
        ];
    }
}
