using System.Data;

namespace Rowan.Core.Execution;

/// <summary>A session's open transaction and its savepoints, which decide the connection that its next statement runs on.</summary>
/// <param name="backend">The servers.</param>
/// <param name="guard">Keeps a second thread out of a unit of work. Null for a database, which threads share and which so has no transaction.</param>
/// <param name="borrowed">The caller's own connection, if the session runs on that.</param>
/// <param name="inCallersTransaction">Whether the caller has begun a transaction on it.</param>
internal sealed class TransactionStack(Backend backend, Gate? guard, Server? borrowed, bool inCallersTransaction)
{
    private bool _disposed;

    public Gate? Guard => guard;

    public TransactionLevel? Innermost { get; private set; }

    public bool IsOpen => Innermost is not null || inCallersTransaction;

    public bool IsBorrowed => borrowed is not null;

    /// <summary>Commits if the body returns and rolls back if it throws. Only for a unit of work.</summary>
    public async ValueTask<T> Run<T>(Func<ValueTask<T>> body, IsolationLevel isolation, bool async, CancellationToken cancellationToken)
    {
        var entered = await Enter(async, cancellationToken).ConfigureAwait(false);
        TransactionLevel? level = null;
        try
        {
            entered?.AdmitCallees();
            level = await Begin(isolation, async, cancellationToken).ConfigureAwait(false);
            level?.Claim.Turn?.AdmitCallees();
            var result = await body().ConfigureAwait(false);
            await Commit(level, async, cancellationToken).ConfigureAwait(false);
            return result;
        }
        finally
        {
            await Unwind(level, async).ConfigureAwait(false);
            entered?.Exit();
        }
    }

    /// <summary>Begins a transaction or a savepoint. In a preview there is none, and the result is null.</summary>
    public async ValueTask<TransactionLevel?> Begin(IsolationLevel isolation, bool async, CancellationToken cancellationToken)
    {
        if (Recording.Current is not null) return null;

        var entered = await Enter(async, cancellationToken).ConfigureAwait(false);
        try
        {
            var claim = await ClaimPrimary(async, cancellationToken).ConfigureAwait(false);
            return Innermost = await TransactionLevel.Begin(Innermost, claim, isolation, async, cancellationToken).ConfigureAwait(false);
        }
        finally
        {
            entered?.Exit();
        }
    }

    /// <summary>Commits, or rolls back and throws.</summary>
    public async ValueTask Commit(TransactionLevel? level, bool async, CancellationToken cancellationToken)
    {
        if (level is null) return;

        if (level != Innermost)
        {
            throw new InvalidOperationException(level.HasEnded
                ? "This transaction has already been committed or rolled back."
                : "A transaction nested in this one is still open. Commit or dispose that one first.");
        }

        var entered = await Enter(async, CancellationToken.None).ConfigureAwait(false);
        try
        {
            await level.Commit(async, cancellationToken).ConfigureAwait(false);
            Innermost = level.Outer;
        }
        catch (Exception error)
        {
            await Unwind(level, async).ConfigureAwait(false);
            backend.Throw(error);
        }
        finally
        {
            entered?.Exit();
        }
    }

    /// <summary>Rolls back a level and those nested in it, unless it has ended.</summary>
    public async ValueTask Unwind(TransactionLevel? level, bool async)
    {
        while (level is { HasEnded: false } && Innermost is { } innermost)
        {
            Innermost = innermost.Outer;
            await innermost.Rollback(async).ConfigureAwait(false);
        }
    }

    /// <summary>Has the action run if the open transaction or savepoint is rolled back, latest first. With none open it is dropped.</summary>
    public void OnRollback(Action undo) => Innermost?.OnRollback(undo);

    /// <summary>Takes a checkpoint for the level that has just begun, whose action runs last if that level itself is rolled back.</summary>
    public void Checkpoint(Func<Action> take, bool onlyIfNested)
    {
        if (Innermost is not null && (Innermost.Outer is not null || !onlyIfNested) && Recording.Current is null)
        {
            Innermost.Checkpoint = take();
        }
    }

    /// <summary>Rolls back what is still open.</summary>
    public async ValueTask Dispose(bool async)
    {
        _disposed = true;
        await UnwindAll(async).ConfigureAwait(false);
        if (borrowed is not null)
        {
            await borrowed.Dispose(async).ConfigureAwait(false);
        }
    }

    /// <summary>Returns whether there was a transaction to roll back.</summary>
    public async ValueTask<bool> UnwindAll(bool async)
    {
        var wasOpen = Innermost is not null;
        while (Innermost is not null)
        {
            await Unwind(Innermost, async).ConfigureAwait(false);
        }

        return wasOpen;
    }

    /// <summary>Takes the unit of work's guard, and returns the gate to exit, if any.</summary>
    public ValueTask<Gate?> Enter(bool async, CancellationToken cancellationToken)
    {
        if (_disposed || backend.IsDisposed)
        {
            throw new ObjectDisposedException(_disposed ? "UnitOfWork" : "RowanDatabase", "It has been disposed. Run its queries and load its lazy members before that.");
        }

        cancellationToken.ThrowIfCancellationRequested();
        return Guard?.Enter(async, cancellationToken) ?? default;
    }

    /// <summary>The open transaction's connection, or else one of the primary's.</summary>
    public ValueTask<Claim> ClaimPrimary(bool async, CancellationToken cancellationToken) =>
        Innermost is null ? Claim.On(borrowed ?? backend.Driver.Primary, async, cancellationToken) : Share(Innermost.Claim.Lease, async);

    private static async ValueTask<Claim> Share(Lease lease, bool async)
    {
        await lease.PauseLoad(async).ConfigureAwait(false);
        return new(lease);
    }
}
