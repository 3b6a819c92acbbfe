namespace Rowan.Benchmarks;

internal static class Program
{
    // Small and synchronous, as it lies on the path that ColdStart times.
    private static int Main(string[] args)
    {
        if (args is not [ColdStart.ChildCommand, var peer, var engine, var connectionString])
        {
            return Settings.Parse(args, Suite.Run).GetAwaiter().GetResult();
        }

        ColdStart.PrintFirstRow(peer, new(engine == nameof(Engine.Sqlite) ? Engine.Sqlite : Engine.PostgreSql, connectionString));
        return 0;
    }
}
