using System.CommandLine;
using Rowan.Benchmarks.Peers;

namespace Rowan.Benchmarks;

internal sealed record Mode(string Name, int WarmUpMilliseconds, int IterationMilliseconds, int Iterations, int Launches)
{
    public static readonly Mode[] All = [new("full", 1200, 100, 12, 5), new("short", 500, 50, 5, 3), new("dry", 0, 1, 1, 1)];
}

internal sealed record Settings(Mode Mode, string[] Jobs, Engine[] Engines, string[] Peers, string Output)
{
    /// <summary>Reads the command line and hands it to <paramref name="run"/>, or explains it.</summary>
    public static Task<int> Parse(string[] args, Func<Settings, Task> run)
    {
        var mode = new Option<string>("--mode") { Description = "How long to measure; dry only shows that all runs.", DefaultValueFactory = _ => "full" }
            .AcceptOnlyFromAmong([.. Mode.All.Select(m => m.Name)]);
        var jobs = Several("--job", [.. Job.All.Select(job => job.Name), ColdStart.Name]);
        var engines = Several("--engine", ["sqlite", "postgresql"]);
        var peers = Several("--peer", PeerList.All);
        var output = new Option<string>("--output") { Description = "The folder for the table and the chart.", DefaultValueFactory = _ => "artifacts/benchmarks" };
        var command = new RootCommand("Times Rowan beside hand-written ADO.NET, Dapper, linq2db and EF Core.") { mode, jobs, engines, peers, output };
        command.SetAction(parsed => run(new(
            Mode.All.Single(m => m.Name == parsed.GetValue(mode)),
            parsed.GetRequiredValue(jobs),
            [.. parsed.GetRequiredValue(engines).Select(name => Enum.Parse<Engine>(name, ignoreCase: true)).Distinct()],
            [PeerList.Baseline, .. parsed.GetRequiredValue(peers)],
            parsed.GetRequiredValue(output))));
        return command.Parse(args).InvokeAsync();
    }

    private static Option<string[]> Several(string name, string[] all) =>
        new Option<string[]>(name) { Description = "Only these.", AllowMultipleArgumentsPerToken = true, DefaultValueFactory = _ => all }.AcceptOnlyFromAmong(all);
}
