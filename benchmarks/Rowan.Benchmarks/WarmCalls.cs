using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Engines;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

namespace Rowan.Benchmarks;

/// <summary>
/// Has BenchmarkDotNet time one job, in this process. Each iteration is one peer's short turn, and each round shuffles the turns.
/// A machine's speed drifts by more than the peers differ, so timing them one after the other would measure the drift.
/// </summary>
public class WarmCalls
{
    private static (Warehouse Warehouse, Job Job, Func<Turn> Next) s_current;
    private Turn? _turn;

    [IterationSetup]
    public void NextTurn()
    {
        _turn = s_current.Next();
        s_current.Job.Reset?.Invoke(s_current.Warehouse);
    }

    [Benchmark]
    public void TakeTurn() => _turn!.Take();

    internal static IEnumerable<Measurement> Measure(Warehouse warehouse, Job job, IEnumerable<string> peers, Mode mode)
    {
        var turns = peers.Select(peer => Turn.WarmUp(warehouse, job, peer, mode)).ToArray();
        var rounds = (int)Math.Max(mode.FewestRounds, mode.TimePerJob / turns.Aggregate(TimeSpan.Zero, (sum, turn) => sum + turn.Expected));
        var shuffler = new Random(1);
        var order = turns.ToArray();
        List<Turn> taken = [];
        s_current = (warehouse, job, Next);

        // The first round is BenchmarkDotNet's own warm-up.
        var times = Time(turns.Length, rounds * turns.Length);
        var byTurn = taken.TakeLast(times.Count).Zip(times).ToLookup(pair => pair.First, pair => pair.Second / pair.First.Calls);
        return [.. turns.Select(turn => new Measurement(warehouse.Target.Engine, job.Title, turn.Peer, Measurement.Median(byTurn[turn]), turn.BytesPerCall()))];

        Turn Next()
        {
            if (taken.Count % turns.Length == 0)
            {
                shuffler.Shuffle(order);
            }

            taken.Add(order[taken.Count % turns.Length]);
            return taken[^1];
        }
    }

    /// <summary>The nanoseconds of each iteration after the warm-up, in order.</summary>
    private static List<double> Time(int warmUps, int iterations)
    {
        var plan = BenchmarkDotNet.Jobs.JobExtensions.WithToolchain(BenchmarkDotNet.Jobs.Job.Default, InProcessEmitToolchain.Instance).UnfreezeCopy();
        (plan.Run.RunStrategy, plan.Run.WarmupCount, plan.Run.IterationCount) = (RunStrategy.Monitoring, warmUps, iterations);
        (plan.Run.InvocationCount, plan.Run.UnrollFactor, plan.Environment.Gc.Force) = (1, 1, false);
        var log = new AccumulationLogger();
        var config = ManualConfig.CreateEmpty().AddJob(plan).AddLogger(log)
            .WithArtifactsPath(Path.Combine(AppContext.BaseDirectory, "BenchmarkDotNet.Artifacts")).WithOptions(ConfigOptions.DisableLogFile);
        List<double> times =
        [
            .. from report in BenchmarkRunner.Run<WarmCalls>(config).Reports
               from iteration in report.AllMeasurements
               where iteration is { IterationMode: IterationMode.Workload, IterationStage: IterationStage.Actual }
               select iteration.Nanoseconds,
        ];
        return times.Count == iterations ? times : throw new InvalidOperationException($"{s_current.Job.Title} gave no result:\n{log.GetLog()}");
    }
}
