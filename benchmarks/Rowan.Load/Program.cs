using System.Globalization;
using Npgsql;
using Rowan;
using Rowan.Load;
using Rowan.Testing;

// Checks correctness under load, not speed: callers read and write through a primary and two standbys, one of which crashes half way.
const int Callers = 64;
const int Samples = 12;
const long MostHeapGrowth = 16_000_000;

var seconds = 120;
if (args.Length > 1 || (args is [var given] && !(int.TryParse(given, CultureInfo.InvariantCulture, out seconds) && seconds >= Samples)))
{
    Console.Error.WriteLine($"Usage: Rowan.Load [seconds, at least {Samples}]");
    return 2;
}

if (!PostgresCluster.IsInstalled)
{
    Console.Error.WriteLine("This needs PostgreSQL's server programs. Install PostgreSQL, or put the folder of initdb on PATH.");
    return 2;
}

await using var primary = await PostgresCluster.Create("wal_keep_size = 1GB", "hot_standby_feedback = on");
await using var steady = await primary.CreateReplica();
await using var crashing = await primary.CreateReplica();
PostgresCluster[] servers = [primary, steady, crashing];

var statements = new long[servers.Length];
var names = Array.ConvertAll(servers, server => $"127.0.0.1:{server.Port}");
await using var db = RowanDatabase.Create(o => o
    .UsePostgreSql(primary.ConnectionString, pg => pg.AddReplica(steady.ConnectionString).AddReplica(crashing.ConnectionString))
    .OnStatement(e => Interlocked.Increment(ref statements[Array.IndexOf(names, e.Server)])));

await using (var setUp = db.BeginWork())
{
    await setUp.ExecuteScriptAsync(Caller.Schema);
    var token = await setUp.GetWriteTokenAsync();
    using var stop = new CancellationTokenSource();
    var callers = Enumerable.Range(0, Callers).Select(number => new Caller(db, number, token)).ToList();
    var running = Task.WhenAll(callers.Select(caller => Task.Run(() => caller.Run(stop.Token))));

    Console.WriteLine("seconds   heap MB   connections       statements (primary, steady, crashing)");
    var samples = new List<(long Heap, long[] Connections, long OnCrashing)>();
    for (var i = 1; i <= Samples; i++)
    {
        await Task.Delay(TimeSpan.FromSeconds((double)seconds / Samples));
        samples.Add((GC.GetTotalMemory(forceFullCollection: true), await Task.WhenAll(servers.Select(CountConnections)), statements[2]));
        Console.WriteLine(FormattableString.Invariant(
            $"{seconds * i / Samples,7} {samples[^1].Heap / 1e6,9:F1}   {string.Join(", ", samples[^1].Connections),-15}   {string.Join(", ", statements)}"));
        if (i == Samples / 2)
        {
            await crashing.Stop();
            await Task.Delay(TimeSpan.FromSeconds(2));
            await crashing.Start();
        }
    }

    await stop.CancelAsync();
    await running;

    var verified = await Task.WhenAll(callers.Select(caller => caller.FindsEachWriteOnce()));
    (string Claim, bool Holds)[] checks =
    [
        ($"each of {callers.Sum(caller => caller.Acknowledged)} acknowledged writes is stored once, and nothing else is", verified.All(found => found)),
        ($"none of {callers.Sum(caller => caller.Reads)} reads missed an own write", callers.All(caller => caller.StaleReads == 0)),
        ("no call failed", callers.All(caller => caller.FirstError is null)),
        ("the restarted standby serves reads again", samples[^1].OnCrashing > samples[^2].OnCrashing),
        ("the heap is flat", samples[^1].Heap - samples[Samples / 4].Heap < MostHeapGrowth),
        ("no server has more connections than there are callers, and one for a probe", samples.All(sample => sample.Connections.Max() <= Callers + 1)),
    ];
    foreach (var (claim, holds) in checks)
    {
        Console.WriteLine($"{(holds ? "ok    " : "FAILED")} {claim}");
    }

    Console.Error.Write(callers.Select(caller => caller.FirstError).FirstOrDefault(error => error is not null));
    return checks.All(check => check.Holds) ? 0 : 1;
}

static async Task<long> CountConnections(PostgresCluster server)
{
    await using var connection = new NpgsqlConnection(server.ConnectionString + ";Pooling=false");
    await connection.OpenAsync();
    await using var command = new NpgsqlCommand("select count(*) - 1 from pg_stat_activity where backend_type = 'client backend'", connection);
    return (long)(await command.ExecuteScalarAsync())!;
}
