using System.Diagnostics;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;
using Rowan.Benchmarks.Peers;

namespace Rowan.Benchmarks;

/// <summary>Has BenchmarkDotNet time one peer at one job. It runs in this process, so that all peers share one server and one set of rows.</summary>
public class WarmCalls
{
    private static (Warehouse Warehouse, Job Job, Peer Peer) s_current;
    private int _call;

    [Benchmark]
    public object? Call() => s_current.Job.Run(s_current.Peer, ++_call);

    internal static Measurement Measure(Warehouse warehouse, Job job, string peer, Mode mode)
    {
        s_current = (warehouse, job, warehouse.Peer(peer));

        // The runtime needs time, not only calls, to reach its optimised code.
        var (started, call) = (Stopwatch.GetTimestamp(), 0);
        while (Stopwatch.GetElapsedTime(started).TotalMilliseconds < mode.WarmUpMilliseconds)
        {
            job.Reset?.Invoke(warehouse);
            job.Run(s_current.Peer, ++call);
        }

        var plan = BenchmarkDotNet.Jobs.JobExtensions.WithToolchain(BenchmarkDotNet.Jobs.Job.Default, InProcessEmitToolchain.Instance).UnfreezeCopy();
        plan.Run.IterationTime = TimeInterval.FromMilliseconds(mode.IterationMilliseconds);
        (plan.Run.WarmupCount, plan.Run.IterationCount, plan.Run.UnrollFactor) = (1, mode.Iterations, 1);
        if (job.Reset is not null)
        {
            plan.Run.InvocationCount = 1;
        }

        (plan.Accuracy.EvaluateOverhead, plan.Accuracy.MinInvokeCount) = (false, 1);
        var log = new AccumulationLogger();
        var config = ManualConfig.CreateEmpty().AddJob(plan).AddDiagnoser(MemoryDiagnoser.Default).AddLogger(log)
            .WithArtifactsPath(Path.Combine(AppContext.BaseDirectory, "BenchmarkDotNet.Artifacts")).WithOptions(ConfigOptions.DisableLogFile);
        var summary = BenchmarkRunner.Run(job.Reset is null ? typeof(WarmCalls) : typeof(WarmCallsWithReset), config);
        return summary.Reports is [{ ResultStatistics: { } time } report]
            ? new(warehouse.Target.Engine, job.Title, peer, time.Median, report.GcStats.GetBytesAllocatedPerOperation(report.BenchmarkCase))
            : throw new InvalidOperationException($"{job.Title} with {peer} gave no result:\n{log.GetLog()}");
    }

    /// <summary>An iteration set-up makes BenchmarkDotNet time one call at a time, which only a long job can bear.</summary>
    public class WarmCallsWithReset : WarmCalls
    {
        [IterationSetup]
#pragma warning disable CA1822 // BenchmarkDotNet calls it on an instance.
        public void Reset() => s_current.Job.Reset!(s_current.Warehouse);
#pragma warning restore CA1822
    }
}

internal sealed record Measurement(Engine Engine, string Job, string Peer, double Nanoseconds, long? Bytes);
