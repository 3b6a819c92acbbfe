using System.Runtime.CompilerServices;

namespace Rowan.Core.Execution;

/// <summary>Chooses the server for one session's queries outside a transaction, and tries another where that is safe.</summary>
/// <param name="backend">The servers.</param>
/// <param name="readsOwnWrites">Whether to keep away from replicas that have not replayed this session's writes.</param>
/// <param name="position">What a replica must have replayed from the start.</param>
internal sealed class Router(Backend backend, bool readsOwnWrites, LogPosition? position)
{
    private bool _wroteSincePosition;

    public void NoteWrite() => _wroteSincePosition = readsOwnWrites && backend.Replicas.Length > 0;

    /// <summary>A position at or after the session's last write. The primary is asked only now, so that a write costs nothing extra.</summary>
    public async ValueTask<LogPosition?> Position(bool async, CancellationToken cancellationToken)
    {
        if (_wroteSincePosition)
        {
            var written = await ReadPrimaryPosition(async, cancellationToken).ConfigureAwait(false);
            position = written.Join(position);
            _wroteSincePosition = false;
        }

        return position;
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public async ValueTask<SessionRows> Query(Command command, bool async, CancellationToken cancellationToken)
    {
        var traits = command.Traits;
        if (backend.Replicas.Length > 0
            && (traits & (CommandTraits.Writes | CommandTraits.OnPrimary | CommandTraits.Locks)) == 0
            && await QueryReplicas(command, async, cancellationToken).ConfigureAwait(false) is { } rows)
        {
            return rows;
        }

        // A pooled connection may have died with a restart. Only what surely changes nothing is sent a second time.
        for (var mayRetry = !command.MayWrite; ; mayRetry = false)
        {
            var claim = await Claim.On(backend.Driver.Primary, async, cancellationToken).ConfigureAwait(false);
            try
            {
                return await SessionRows.Open(backend, claim, command, async, cancellationToken).ConfigureAwait(false);
            }
            catch (Exception error) when (mayRetry && claim.Turn is null && backend.Driver.Classify(error) == Fault.ConnectionLost)
            {
                continue;
            }
        }
    }

    private async ValueTask<SessionRows?> QueryReplicas(Command command, bool async, CancellationToken cancellationToken)
    {
        var needed = await Position(async, cancellationToken).ConfigureAwait(false);
        var healthy = Array.FindAll(backend.Replicas, static replica => replica.IsUp());
        Random.Shared.Shuffle(healthy);
        foreach (var replica in healthy)
        {
            if (await ClaimIfCurrent(replica, needed, async, cancellationToken).ConfigureAwait(false) is not { } claim) continue;

            try
            {
                return await SessionRows.Open(backend, claim, command, async, cancellationToken).ConfigureAwait(false);
            }
            catch (Exception error) when (backend.Driver.Classify(error) is var fault and not Fault.Lasting)
            {
                // A conflict here is with replay, and says nothing against the replica.
                if (fault == Fault.ConnectionLost)
                {
                    replica.MarkDown();
                }
            }
        }

        return null;
    }

    // The position is read on the connection that will run the query: a replica may be several hosts, and goes back when it restarts.
    private static async ValueTask<Claim?> ClaimIfCurrent(Replica replica, LogPosition? needed, bool async, CancellationToken cancellationToken)
    {
        Claim? claim = null;
        var isCurrent = false;
        try
        {
            claim = await Claim.On(replica.Server, async, cancellationToken).ConfigureAwait(false);
            isCurrent = needed is not { } written
                || (await claim.Value.Lease.ReadPosition(replayed: true, async, cancellationToken).ConfigureAwait(false))?.HasReached(written) == true;
        }
        catch (Exception) when (!cancellationToken.IsCancellationRequested)
        {
            replica.MarkDown();
        }
        finally
        {
            if (!isCurrent && claim is { } unused)
            {
                await unused.End(async).ConfigureAwait(false);
            }
        }

        return isCurrent ? claim : null;
    }

    private async ValueTask<LogPosition> ReadPrimaryPosition(bool async, CancellationToken cancellationToken)
    {
        var claim = await Claim.On(backend.Driver.Primary, async, cancellationToken).ConfigureAwait(false);
        try
        {
            return await claim.Lease.ReadPosition(replayed: false, async, cancellationToken).ConfigureAwait(false)
                ?? throw new InvalidOperationException($"{claim.Lease.ServerName} was given as the primary, but it is a standby. List every host that may be the primary.");
        }
        finally
        {
            await claim.End(async).ConfigureAwait(false);
        }
    }
}
