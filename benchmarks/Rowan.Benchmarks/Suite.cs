using Rowan.Benchmarks.Peers;
using Rowan.Benchmarks.Reports;
using Rowan.Testing;

namespace Rowan.Benchmarks;

internal static class Suite
{
    public static async Task Run(Settings settings)
    {
        List<Measurement> all = [];
        List<string> versions = [];
        foreach (var engine in settings.Engines)
        {
            await using var file = engine == Engine.Sqlite ? await EmptyDatabase.Create(engine) : null;
            await using var server = engine == Engine.PostgreSql ? await PostgresCluster.Create("shared_buffers = 256MB") : null;
            using var warehouse = new Warehouse(new(engine, file?.ConnectionString ?? server!.ConnectionString), settings.Rows);
            await using (var connection = warehouse.Target.Open())
            {
                versions.Add($"{Table.NameOf(engine)} {connection.ServerVersion.Split(' ')[0]}");
            }

            foreach (var measurement in Measure(warehouse, settings))
            {
                Console.WriteLine($"{engine,-11}{measurement.Job,-32}{measurement.Peer,-21}{Table.Time(measurement),10}{Table.Bytes(measurement),10}");
                all.Add(measurement);
            }
        }

        var results = new Results(all);
        var table = Table.Write(results, settings.Mode, versions);
        Directory.CreateDirectory(settings.Output);
        await File.WriteAllTextAsync(Path.Combine(settings.Output, "benchmarks.md"), table);
        await File.WriteAllTextAsync(Path.Combine(settings.Output, "benchmarks.svg"), Chart.Draw(results));
        Console.WriteLine($"\n{table}\nWrote benchmarks.md and benchmarks.svg to {Path.GetFullPath(settings.Output)}");
    }

    private static IEnumerable<Measurement> Measure(Warehouse warehouse, Settings settings)
    {
        foreach (var job in settings.Jobs)
        {
            var peers = job.Peers.Intersect(settings.Peers).Where(peer => peer != PeerList.Resetting || warehouse.Target.Engine == Engine.PostgreSql).ToList();
            job.CheckSameRows(warehouse, peers);
            foreach (var measurement in WarmCalls.Measure(warehouse, job, peers, settings.Mode))
            {
                yield return measurement;
            }
        }

        foreach (var measurement in settings.TimesStart ? ColdStart.Measure(warehouse, [.. PeerList.ForEveryJob.Intersect(settings.Peers)], settings.Mode) : [])
        {
            yield return measurement;
        }
    }
}
