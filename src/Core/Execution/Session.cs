using System.Data;
using System.Data.Common;
using System.Runtime.CompilerServices;
using Rowan.Core.Schema;

namespace Rowan.Core.Execution;

/// <summary>The way of one context's statements to the database, and its open transaction.</summary>
internal sealed class Session : ICatalog
{
    private readonly Backend _backend;
    private readonly Router _router;
    private readonly Gate? _guard;
    private readonly Server? _borrowed;
    private readonly bool _inCallersTransaction;
    private TransactionLevel? _scope;
    private bool _disposed;

    /// <summary>The session of a database. Threads share it, so it never has a transaction of its own.</summary>
    public Session(Backend backend) => (_backend, _router) = (backend, new(backend, readsOwnWrites: false, position: null));

    /// <summary>The session of a unit of work, on the database's servers or on a connection of the caller's.</summary>
    public Session(Backend backend, LogPosition? readAfter, Server? borrowed = null, bool inCallersTransaction = false)
    {
        _backend = backend;
        _router = new(backend, readsOwnWrites: true, readAfter);
        _guard = Gate.ForUnitOfWork();
        _borrowed = borrowed;
        _inCallersTransaction = inCallersTransaction;
    }

    public bool InTransaction => _scope is not null || _inCallersTransaction;

    /// <summary>With <see cref="CommandTraits.Writes"/>, the commit is certain only once the rows have ended or been closed.</summary>
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public async ValueTask<Rows> Query(Command command, bool async, CancellationToken cancellationToken)
    {
        if (Recording.Current is { } recording)
        {
            throw recording.StopAt(command);
        }

        Admit(command);
        var entered = await Enter(async, cancellationToken).ConfigureAwait(false);
        try
        {
            var rows = _scope is null && _borrowed is null
                ? await _router.Query(command, async, cancellationToken).ConfigureAwait(false)
                : await SessionRows.Open(_backend, await ClaimPrimary(async, cancellationToken).ConfigureAwait(false), command, async, cancellationToken).ConfigureAwait(false);
            rows.Hold(_guard, entered);
            if (command.Has(CommandTraits.Streams))
            {
                _scope?.Adopt(rows);
            }

            return rows;
        }
        catch (Exception error)
        {
            entered?.Exit();
            _backend.Throw(error);
            throw;
        }
    }

    /// <summary>Returns the number of rows changed; in a preview, 0.</summary>
    public ValueTask<long> Execute(Command command, bool async, CancellationToken cancellationToken) =>
        Send(command, static (lease, command, async, token) => lease.Execute(command, async, token), async, cancellationToken);

    public async ValueTask Script(string script, bool async, CancellationToken cancellationToken) =>
        await Direct(
            new(script, [], CommandTraits.Writes | CommandTraits.Raw),
            async lease =>
            {
                await lease.Script(script, async, cancellationToken).ConfigureAwait(false);
                return 0;
            },
            async,
            cancellationToken).ConfigureAwait(false);

    /// <summary>
    /// Lends the primary's connection, or the open transaction's, for what only the driver can do, such as a bulk load.
    /// The command stands for that work in guards, previews and reports.
    /// </summary>
    public ValueTask<long> Direct(Command command, Func<Lease, ValueTask<long>> body, bool async, CancellationToken cancellationToken) =>
        Send(command, (lease, _, _, _) => body(lease), async, cancellationToken);

    /// <summary>One round trip where the driver can. It is atomic only inside <see cref="Atomically"/>, and it ends a preview.</summary>
    public async ValueTask Batch(IReadOnlyList<Command> commands, Action<int, Row> onRow, Action<int, long> onDone, bool async, CancellationToken cancellationToken)
    {
        if (commands.Count == 0)
        {
            return;
        }

        if (Recording.Current is { } recording)
        {
            throw recording.StopAt(commands);
        }

        foreach (var command in commands)
        {
            Admit(command);
        }

        await OnPrimary(Run, async, cancellationToken).ConfigureAwait(false);

        async ValueTask<int> Run(Lease lease)
        {
            var statement = StatementEvent.Start(_backend.Observers, commands[0], lease);
            try
            {
                await lease.Batch(commands, onRow, statement is null ? onDone : Report, async, cancellationToken).ConfigureAwait(false);
                return commands.Count;
            }
            catch (Exception error)
            {
                statement?.Finish(_backend.Translate(error));
                throw;
            }

            void Report(int index, long changed)
            {
                (var finished, statement) = (statement, null);
                finished?.Finish(null);
                onDone(index, changed);
                statement = index + 1 < commands.Count ? StatementEvent.Start(_backend.Observers, commands[index + 1], lease) : null;
            }
        }
    }

    /// <summary>Runs the body in a transaction of its own, or in a savepoint of the open one. It must use the session that it is given.</summary>
    public ValueTask<T> Atomically<T>(Func<Session, ValueTask<T>> body, bool async, CancellationToken cancellationToken) =>
        (_guard is null ? new Session(_backend, readAfter: null) : this).Transact(body, IsolationLevel.Unspecified, async, cancellationToken);

    /// <summary>Commits if the body returns and rolls back if it throws. Only for the session of a unit of work.</summary>
    public async ValueTask<T> Transact<T>(Func<Session, ValueTask<T>> body, IsolationLevel isolation, bool async, CancellationToken cancellationToken)
    {
        var entered = await Enter(async, cancellationToken).ConfigureAwait(false);
        TransactionLevel? scope = null;
        try
        {
            entered?.AdmitCallees();
            scope = await Begin(isolation, async, cancellationToken).ConfigureAwait(false);
            scope?.Claim.Turn?.AdmitCallees();
            var result = await body(this).ConfigureAwait(false);
            await Commit(scope, async, cancellationToken).ConfigureAwait(false);
            return result;
        }
        finally
        {
            await Unwind(scope, async).ConfigureAwait(false);
            entered?.Exit();
        }
    }

    /// <summary>Begins a transaction or a savepoint. In a preview there is none, and the result is null.</summary>
    public async ValueTask<TransactionLevel?> Begin(IsolationLevel isolation, bool async, CancellationToken cancellationToken)
    {
        if (Recording.Current is not null)
        {
            return null;
        }

        var entered = await Enter(async, cancellationToken).ConfigureAwait(false);
        try
        {
            var claim = await ClaimPrimary(async, cancellationToken).ConfigureAwait(false);
            return _scope = await TransactionLevel.Begin(_scope, claim, isolation, async, cancellationToken).ConfigureAwait(false);
        }
        finally
        {
            entered?.Exit();
        }
    }

    /// <summary>Commits, or rolls back and throws.</summary>
    public async ValueTask Commit(TransactionLevel? scope, bool async, CancellationToken cancellationToken)
    {
        if (scope is null)
        {
            return;
        }

        if (scope != _scope)
        {
            throw new InvalidOperationException(scope.HasEnded
                ? "This transaction has already been committed or rolled back."
                : "A transaction nested in this one is still open. Commit or dispose that one first.");
        }

        var entered = await Enter(async, CancellationToken.None).ConfigureAwait(false);
        try
        {
            await scope.Commit(async, cancellationToken).ConfigureAwait(false);
            _scope = scope.Outer;
        }
        catch (Exception error)
        {
            await Unwind(scope, async).ConfigureAwait(false);
            _backend.Throw(error);
        }
        finally
        {
            entered?.Exit();
        }
    }

    /// <summary>Rolls back a scope and those nested in it, unless it has ended.</summary>
    public async ValueTask Unwind(TransactionLevel? scope, bool async)
    {
        while (scope is { HasEnded: false } && _scope is { } innermost)
        {
            _scope = innermost.Outer;
            await innermost.Rollback(async).ConfigureAwait(false);
        }
    }

    /// <summary>Has the action run if the open transaction or savepoint is rolled back, latest first. With none open it is dropped.</summary>
    public void OnRollback(Action undo) => _scope?.OnRollback(undo);

    /// <summary>If a savepoint has just begun, takes a checkpoint, whose action runs last if that savepoint itself is rolled back.</summary>
    public void Checkpoint(Func<Action> take)
    {
        if (_scope is { Outer: not null } && Recording.Current is null)
        {
            _scope.Checkpoint = take();
        }
    }

    /// <summary>What a replica must have replayed to show this session's writes; null if any replica will do.</summary>
    public ValueTask<LogPosition?> Position(bool async, CancellationToken cancellationToken)
    {
        if (_scope is not null)
        {
            throw new InvalidOperationException("The open transaction's writes have no position yet. Commit it first.");
        }

        // The owner of a borrowed connection writes and commits unseen.
        if (_borrowed is not null)
        {
            _router.NoteWrite();
        }

        return _router.Position(async, cancellationToken);
    }

    public ValueTask<CatalogTable?> ReadTable(string? schema, string name, bool async, CancellationToken cancellationToken) =>
        Inspect(connection => _backend.Driver.Catalog.ReadTable(connection, schema, name, async, cancellationToken), async, cancellationToken);

    public ValueTask<IReadOnlyList<CatalogTable>> ReadAll(bool async, CancellationToken cancellationToken) =>
        Inspect(connection => _backend.Driver.Catalog.ReadAll(connection, async, cancellationToken), async, cancellationToken);

    /// <summary>Rolls back what is still open.</summary>
    public async ValueTask Dispose(bool async)
    {
        _disposed = true;
        await UnwindAll(async).ConfigureAwait(false);
        if (_borrowed is not null)
        {
            await _borrowed.Dispose(async).ConfigureAwait(false);
        }
    }

    /// <summary>Returns whether there was a transaction to roll back.</summary>
    public async ValueTask<bool> UnwindAll(bool async)
    {
        var wasOpen = _scope is not null;
        while (_scope is not null)
        {
            await Unwind(_scope, async).ConfigureAwait(false);
        }

        return wasOpen;
    }

    private ValueTask<T> Inspect<T>(Func<DbConnection, ValueTask<T>> read, bool async, CancellationToken cancellationToken) =>
        OnPrimary(lease => lease.Inspect(read, async, cancellationToken), async, cancellationToken);

    private ValueTask<long> Send(Command command, Func<Lease, Command, bool, CancellationToken, ValueTask<long>> run, bool async, CancellationToken cancellationToken)
    {
        if (Recording.Current is { } recording)
        {
            recording.Add(command);
            return default;
        }

        return OnPrimary(Run, async, cancellationToken, admit: command);

        async ValueTask<long> Run(Lease lease)
        {
            var statement = StatementEvent.Start(_backend.Observers, command, lease);
            long changed;
            try
            {
                changed = await run(lease, command, async, cancellationToken).ConfigureAwait(false);
            }
            catch (Exception error)
            {
                statement?.Finish(_backend.Translate(error));
                throw;
            }

            statement?.Finish(null);
            return changed;
        }
    }

    private async ValueTask<T> OnPrimary<T>(Func<Lease, ValueTask<T>> body, bool async, CancellationToken cancellationToken, Command admit = default)
    {
        Admit(admit);
        var entered = await Enter(async, cancellationToken).ConfigureAwait(false);
        Claim claim = default;
        try
        {
            claim = await ClaimPrimary(async, cancellationToken).ConfigureAwait(false);

            // The rows of a bulk load may come from a query on this same session.
            entered?.AdmitCallees();
            claim.Turn?.AdmitCallees();
            return await body(claim.Lease).ConfigureAwait(false);
        }
        catch (Exception error)
        {
            _backend.Throw(error);
            throw;
        }
        finally
        {
            await claim.End(async).ConfigureAwait(false);
            entered?.Exit();
        }
    }

    private void Admit(in Command command)
    {
        if (_backend.IsReadOnly && command.Has(CommandTraits.Writes))
        {
            throw Refusals.ReadOnly();
        }

        if (command.MayWrite)
        {
            _router.NoteWrite();
        }
    }

    public ValueTask<Gate?> Enter(bool async, CancellationToken cancellationToken)
    {
        if (_disposed || _backend.IsDisposed)
        {
            throw new ObjectDisposedException(_disposed ? "UnitOfWork" : "RowanDatabase", "It has been disposed. Run its queries and load its lazy members before that.");
        }

        cancellationToken.ThrowIfCancellationRequested();
        return _guard?.Enter(async, cancellationToken) ?? default;
    }

    private ValueTask<Claim> ClaimPrimary(bool async, CancellationToken cancellationToken) =>
        _scope is null ? Claim.On(_borrowed ?? _backend.Driver.Primary, async, cancellationToken) : Share(_scope.Claim.Lease, async);

    private static async ValueTask<Claim> Share(Lease lease, bool async)
    {
        await lease.PauseLoad(async).ConfigureAwait(false);
        return new(lease);
    }
}
