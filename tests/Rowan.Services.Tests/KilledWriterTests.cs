using System.Diagnostics;

namespace Rowan.Services.Tests;

public sealed class KilledWriterTests
{
    [Theory, Engines]
    public async Task A_killed_writer_leaves_every_acknowledged_write_and_no_batch_in_part(Engine engine)
    {
        var key = engine.Pick("integer primary key", "integer generated always as identity primary key");
        await using var store = await TestDatabase.Create(engine, $"create table entry (id {key}, batch integer not null, size integer not null, text text not null)");

        // Inside InsertMany, BulkInsert and SaveChanges; then at whatever it is doing after its eighth batch.
        int[] stalls = [101, 202, 303, -1];
        var acknowledged = new List<int>();
        foreach (var (run, stall) in stalls.Index()) acknowledged.AddRange(await RunAndKill(store, first: 100 * (run + 1), stall));

        var batches = await store.Db.Set<Entry>().GroupBy(e => new { e.Batch, e.Size }).Select(g => new { g.Key.Batch, g.Key.Size, Rows = g.Count() }).ToListAsync();
        Assert.InRange(acknowledged.Count, 14, int.MaxValue);
        Assert.Empty(acknowledged.Except(batches.Select(batch => batch.Batch)));
        Assert.All(batches, batch => Assert.Equal(batch.Size, batch.Rows));
        Assert.DoesNotContain(batches, batch => stalls.Contains(batch.Batch));
    }

    private static async Task<List<int>> RunAndKill(TestDatabase store, int first, int stall)
    {
        var output = Path.GetRelativePath(Path.Combine(Checkout.Root, "tests", "Rowan.Services.Tests"), AppContext.BaseDirectory);
        string[] arguments = [Path.Combine(Checkout.Root, "tests", "Rowan.Writer", output, "Rowan.Writer.dll"), $"{store.Engine}", store.ConnectionString, $"{first}", $"{stall}"];
        using var writer = Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardInput = true, RedirectStandardOutput = true })!;
        var acknowledged = new List<int>();
        try
        {
            while (await writer.StandardOutput.ReadLineAsync() is { } line)
            {
                if (int.TryParse(line, out var batch)) acknowledged.Add(batch);
                if (line == "stalled" || acknowledged.Count == 8) writer.Kill();
            }
        }
        finally
        {
            writer.Kill();
            await writer.WaitForExitAsync();
        }

        return acknowledged;
    }

    public sealed record Entry(int Id, int Batch, int Size);
}
