namespace Rowan.Core.Execution;

/// <summary>A replica and its health. Once it has failed, only a probe in the background brings it back, so that no read waits for it.</summary>
internal sealed class Replica(Server server)
{
    private const long ProbeEveryMilliseconds = 1_000;
    private const long Healthy = 0;
    private const long BeingProbed = long.MaxValue;

    private long _probeAt = Healthy;

    public Server Server => server;

    public static Replica[] AllOf(Driver driver)
    {
        var replicas = new Replica[driver.Replicas.Count];
        for (var i = 0; i < replicas.Length; i++)
        {
            replicas[i] = new(driver.Replicas[i]);
        }

        return replicas;
    }

    /// <summary>Why the server does not answer, or null if it does.</summary>
    public static async Task<Exception?> Ping(Server server, CancellationToken cancellationToken)
    {
        try
        {
            var claim = await Claim.On(server, async: true, cancellationToken).ConfigureAwait(false);
            try
            {
                await claim.Lease.Execute(new("SELECT 1", []), async: true, cancellationToken).ConfigureAwait(false);
                return null;
            }
            finally
            {
                await claim.End(async: true).ConfigureAwait(false);
            }
        }
        catch (Exception error) when (!cancellationToken.IsCancellationRequested)
        {
            return error;
        }
    }

    /// <summary>Whether reads may go to it. Starts a probe if one is due.</summary>
    public bool IsUp()
    {
        var probeAt = Volatile.Read(ref _probeAt);
        if (probeAt != Healthy && probeAt <= Environment.TickCount64 && Interlocked.CompareExchange(ref _probeAt, BeingProbed, probeAt) == probeAt)
        {
            _ = Task.Run(Probe);
        }

        return probeAt == Healthy;
    }

    public void MarkDown() => Interlocked.CompareExchange(ref _probeAt, Environment.TickCount64 + ProbeEveryMilliseconds, Healthy);

    private async Task Probe()
    {
        var error = await Ping(server, CancellationToken.None).ConfigureAwait(false);
        Volatile.Write(ref _probeAt, error is null ? Healthy : Environment.TickCount64 + ProbeEveryMilliseconds);
    }
}
