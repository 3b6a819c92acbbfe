using System.Runtime.CompilerServices;

namespace Rowan.Core.Execution;

/// <summary>A driver's rows with what a session adds: they hold the lease and the gates, translate errors and report the statement.</summary>
internal sealed class SessionRows : Rows
{
    private readonly Backend _backend;
    private readonly Rows _rows;
    private readonly StatementEvent? _statement;
    private readonly CancellationToken _cancellationToken;
    private Claim _claim;
    private Gate? _guard;
    private Gate? _enteredGuard;
    private Exception? _error;
    private State _state;

    private SessionRows(Backend backend, Claim claim, Rows rows, StatementEvent? statement, CancellationToken cancellationToken)
    {
        _backend = backend;
        _claim = claim;
        _rows = rows;
        _statement = statement;
        _cancellationToken = cancellationToken;
    }

    private enum State : byte
    {
        Open,
        Paused,
        Closed,
    }

    public bool IsClosed => _state == State.Closed;

    public override bool WasCutOff =>
        _error is not null && _backend.Driver.Classify(_error) != Fault.Lasting && _claim.Server is { } server && _backend.Driver.Replicas.Contains(server);

    public override Row Current
    {
        get
        {
            _enteredGuard?.StartReading();
            _claim.Turn?.StartReading();
            return _rows.Current;
        }
    }

    /// <summary>Takes over the claim, and ends it if the query fails.</summary>
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public static async ValueTask<SessionRows> Open(Backend backend, Claim claim, Command command, bool async, CancellationToken cancellationToken)
    {
        StatementEvent? statement = null;
        try
        {
            if (command.Has(CommandTraits.Locks) && !await claim.Lease.IsInTransaction(async).ConfigureAwait(false))
            {
                throw new InvalidOperationException(
                    "ForUpdate needs a transaction, because the locks end with it. Run the query on the unit of work inside TransactionAsync or BeginTransactionAsync.");
            }

            statement = StatementEvent.Start(backend.Observers, command, claim.Lease);
            var rows = await claim.Lease.Query(command, async, cancellationToken).ConfigureAwait(false);
            return new(backend, claim, rows, statement, cancellationToken);
        }
        catch (Exception error)
        {
            await claim.End(async).ConfigureAwait(false);
            statement?.Finish(backend.Translate(error));
            throw;
        }
    }

    /// <summary>Takes over a unit of work's guard, which the session has entered.</summary>
    public void Hold(Gate? guard, Gate? entered) => (_guard, _enteredGuard) = (guard, entered);

    public override ValueTask<bool> Next(bool async)
    {
        if (_state != State.Open) return Resume(async);

        _enteredGuard?.StopReading();
        _claim.Turn?.StopReading();
        ValueTask<bool> moved;
        try
        {
            moved = _rows.Next(async);
        }
        catch (Exception error)
        {
            moved = ValueTask.FromException<bool>(error);
        }

        return moved.IsCompletedSuccessfully ? moved : Finish(moved);
    }

    public override ValueTask<bool> Pause(bool async)
    {
        _enteredGuard?.StopReading();
        _claim.Turn?.StopReading();
        var paused = _rows.Pause(async);
        return paused.IsCompletedSuccessfully ? new(paused.Result && LeaveGates()) : FinishPause(paused);
    }

    public override async ValueTask Close(bool async)
    {
        if (IsClosed) return;

        try
        {
            if (_state == State.Paused)
            {
                await TakeTurn(async, CancellationToken.None).ConfigureAwait(false);
            }

            await _rows.Close(async).ConfigureAwait(false);
        }
        catch (Exception error)
        {
            // The first error is the one that the user needs.
            if (_error is null)
            {
                _error = _backend.Translate(error);
                _backend.Throw(error);
            }
        }
        finally
        {
            _state = State.Closed;
            await _claim.End(async).ConfigureAwait(false);
            _enteredGuard?.Exit();
            _statement?.Finish(_error);
        }
    }

    private bool LeaveGates()
    {
        if (_guard is not null || _claim.Server?.Turns is not null)
        {
            _claim.Turn?.Exit();
            _enteredGuard?.Exit();
            (_claim, _enteredGuard, _state) = (_claim with { Turn = null }, null, State.Paused);
        }

        return true;
    }

    private async ValueTask<bool> Resume(bool async)
    {
        if (IsClosed)
        {
            throw new InvalidOperationException("This stream was opened in a transaction that has ended. Finish the loop inside the transaction, or read the rows into a list.");
        }

        _enteredGuard = _guard is null ? null : await _guard.Enter(async, _cancellationToken).ConfigureAwait(false);
        await TakeTurn(async, _cancellationToken).ConfigureAwait(false);
        _state = State.Open;
        return await Next(async).ConfigureAwait(false);
    }

    private async ValueTask TakeTurn(bool async, CancellationToken cancellationToken)
    {
        if (_claim.Server?.Turns is { } turns)
        {
            _claim = _claim with { Turn = await turns.Enter(async, cancellationToken).ConfigureAwait(false) };
        }
    }

    private async ValueTask<bool> FinishPause(ValueTask<bool> paused) => await Finish(paused).ConfigureAwait(false) && LeaveGates();

    private async ValueTask<bool> Finish(ValueTask<bool> pending)
    {
        try
        {
            return await pending.ConfigureAwait(false);
        }
        catch (Exception error)
        {
            _error = _backend.Translate(error);
            _backend.Throw(error);
            throw;
        }
    }
}
