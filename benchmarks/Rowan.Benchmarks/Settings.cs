using System.CommandLine;
using Rowan.Benchmarks.Peers;

namespace Rowan.Benchmarks;

internal sealed record Mode(string Name, TimeSpan LongestWarmUp, TimeSpan TimePerJob, int FewestRounds)
{
    public static readonly Mode[] All =
    [
        new("full", TimeSpan.FromSeconds(6), TimeSpan.FromSeconds(10), 15),
        new("short", TimeSpan.FromSeconds(2), TimeSpan.FromSeconds(3), 5),
        new("dry", TimeSpan.Zero, TimeSpan.Zero, 1),
    ];
}

internal sealed record Settings(Mode Mode, IReadOnlyList<Job> Jobs, bool TimesStart, int Rows, Engine[] Engines, string[] Peers, string Output)
{
    /// <summary>Reads the command line and hands it to <paramref name="run"/>, or explains it.</summary>
    public static Task<int> Parse(string[] args, Func<Settings, Task> run)
    {
        var mode = new Option<string>("--mode") { Description = "How long to measure; dry only shows that all runs.", DefaultValueFactory = _ => "full" }
            .AcceptOnlyFromAmong([.. Mode.All.Select(m => m.Name)]);
        var jobs = Several("--job", [.. new JobList(Rows: 0, Inserted: 0).All.Select(job => job.Name), ColdStart.Name]);
        var engines = Several("--engine", ["sqlite", "postgresql"]);
        var peers = Several("--peer", PeerList.All);
        var rows = Count("--rows", "The rows in the table.", 100_000);
        var inserted = Count("--inserted", "The rows that the insert job writes.", 10_000);
        var output = new Option<string>("--output") { Description = "The folder for the table and the chart.", DefaultValueFactory = _ => "artifacts/benchmarks" };
        var command = new RootCommand("Times Rowan beside hand-written ADO.NET, Dapper, linq2db and EF Core.")
        {
            mode, jobs, engines, peers, rows, inserted, output,
        };
        command.SetAction(parsed => run(new(
            Mode.All.Single(m => m.Name == parsed.GetValue(mode)),
            [.. new JobList(parsed.GetValue(rows), parsed.GetValue(inserted)).All.IntersectBy(parsed.GetRequiredValue(jobs), job => job.Name)],
            parsed.GetRequiredValue(jobs).Contains(ColdStart.Name),
            parsed.GetValue(rows),
            [.. parsed.GetRequiredValue(engines).Select(name => Enum.Parse<Engine>(name, ignoreCase: true)).Distinct()],
            [PeerList.Baseline, .. parsed.GetRequiredValue(peers)],
            parsed.GetRequiredValue(output))));
        return command.Parse(args).InvokeAsync();
    }

    private static Option<int> Count(string name, string description, int usual) => new(name)
    {
        Description = description,
        DefaultValueFactory = _ => usual,
        Validators =
        {
            given =>
            {
                if (given.GetValueOrDefault<int>() < usual)
                {
                    given.AddError($"{name} must be {usual} or more.");
                }
            },
        },
    };

    private static Option<string[]> Several(string name, string[] all) =>
        new Option<string[]>(name) { Description = "Only these.", AllowMultipleArgumentsPerToken = true, DefaultValueFactory = _ => all }.AcceptOnlyFromAmong(all);
}
