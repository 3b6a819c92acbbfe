using System.Data;

namespace Rowan.Core.Execution;

/// <summary>One level of a session's transaction: the transaction itself, or a savepoint in it.</summary>
internal sealed class TransactionLevel
{
    // Savepoints of one name nest: each statement finds the latest.
    private static readonly Command Save = new("SAVEPOINT rowan", []);
    private static readonly Command Keep = new("RELEASE SAVEPOINT rowan", []);
    private static readonly Command Undo = new("ROLLBACK TO SAVEPOINT rowan", []);

    private readonly bool _isSavepoint;
    private List<Action>? _undo;
    private List<SessionRows>? _streams;

    private TransactionLevel(TransactionLevel? outer, Claim claim, bool isSavepoint) => (Outer, Claim, _isSavepoint) = (outer, claim, isSavepoint);

    public TransactionLevel? Outer { get; }

    public Claim Claim { get; }

    public bool HasEnded { get; private set; }

    /// <summary>Runs after its own rollback. Unlike <see cref="OnRollback"/>, it is not handed on to the outer scope.</summary>
    public Action? Checkpoint { get; set; }

    /// <summary>Takes over the claim, and ends it on failure.</summary>
    public static async ValueTask<TransactionLevel> Begin(TransactionLevel? outer, Claim claim, IsolationLevel isolation, bool async, CancellationToken cancellationToken)
    {
        try
        {
            var isSavepoint = outer is not null || !await claim.Lease.Begin(isolation, async, cancellationToken).ConfigureAwait(false);
            if (isSavepoint)
            {
                await claim.Lease.Execute(Save, async, CancellationToken.None).ConfigureAwait(false);
            }

            return new(outer, claim, isSavepoint);
        }
        catch
        {
            await claim.End(async).ConfigureAwait(false);
            throw;
        }
    }

    public void OnRollback(Action undo) => (_undo ??= []).Add(undo);

    /// <summary>Remembers a stream, which must not outlive the connection that it reads from.</summary>
    public void Adopt(SessionRows stream)
    {
        (_streams ??= []).RemoveAll(static known => known.IsClosed);
        _streams.Add(stream);
    }

    /// <summary>After a failure the scope is still open, and must be rolled back.</summary>
    public async ValueTask Commit(bool async, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        if (Outer is null)
        {
            await CloseStreams(async).ConfigureAwait(false);
        }

        if (_isSavepoint)
        {
            await Claim.Lease.Execute(Keep, async, CancellationToken.None).ConfigureAwait(false);
        }
        else
        {
            await Claim.Lease.Commit(async, cancellationToken).ConfigureAwait(false);
        }

        if (Outer is not null)
        {
            _undo?.ForEach(Outer.OnRollback);
            _streams?.ForEach(Outer.Adopt);
        }

        HasEnded = true;
        await Claim.End(async).ConfigureAwait(false);
    }

    public async ValueTask Rollback(bool async)
    {
        HasEnded = true;
        try
        {
            await CloseStreams(async).ConfigureAwait(false);
            if (_isSavepoint)
            {
                await Claim.Lease.Execute(Undo, async, CancellationToken.None).ConfigureAwait(false);
                await Claim.Lease.Execute(Keep, async, CancellationToken.None).ConfigureAwait(false);
            }
            else
            {
                await Claim.Lease.Rollback(async).ConfigureAwait(false);
            }
        }
        catch (Exception error) when (error is System.Data.Common.DbException or InvalidOperationException)
        {
            // The connection or the whole transaction is gone, so nothing can be committed. The error that led here is the one to show.
        }
        finally
        {
            await Claim.End(async).ConfigureAwait(false);
            _undo?.Reverse();
            _undo?.ForEach(static undo => undo());
            Checkpoint?.Invoke();
        }
    }

    private async ValueTask CloseStreams(bool async)
    {
        for (var i = 0; i < _streams?.Count; i++)
        {
            await _streams[i].Close(async).ConfigureAwait(false);
        }
    }
}
