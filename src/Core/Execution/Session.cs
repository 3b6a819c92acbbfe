using System.Data;
using System.Data.Common;
using System.Runtime.CompilerServices;
using Rowan.Core.Schema;

namespace Rowan.Core.Execution;

/// <summary>The way of one context's statements to the database: it guards, routes and reports them, and translates their errors.</summary>
internal sealed class Session : ICatalog
{
    private readonly Backend _backend;
    private readonly Router _router;

    /// <summary>The session of a database. Threads share it, so it never has a transaction of its own.</summary>
    public Session(Backend backend)
    {
        _backend = backend;
        _router = new(backend, readsOwnWrites: false, position: null);
        Transactions = new(backend, guard: null, borrowed: null, inCallersTransaction: false);
    }

    /// <summary>The session of a unit of work, on the database's servers or on a connection of the caller's.</summary>
    public Session(Backend backend, LogPosition? readAfter, Server? borrowed = null, bool inCallersTransaction = false)
    {
        _backend = backend;
        _router = new(backend, readsOwnWrites: true, readAfter);
        Transactions = new(backend, Gate.ForUnitOfWork(), borrowed, inCallersTransaction);
    }

    public TransactionStack Transactions { get; }

    /// <summary>With <see cref="CommandTraits.Writes"/>, the commit is certain only once the rows have ended or been closed.</summary>
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public async ValueTask<Rows> Query(Command command, bool async, CancellationToken cancellationToken)
    {
        if (Recording.Current is { } recording) throw recording.StopAt(command);

        Admit(command);
        var entered = await Transactions.Enter(async, cancellationToken).ConfigureAwait(false);
        try
        {
            var rows = Transactions.Innermost is null && !Transactions.IsBorrowed
                ? await _router.Query(command, async, cancellationToken).ConfigureAwait(false)
                : await SessionRows.Open(
                    _backend, await Transactions.ClaimPrimary(async, cancellationToken).ConfigureAwait(false), command, async, cancellationToken).ConfigureAwait(false);
            rows.Hold(Transactions.Guard, entered);
            if (command.Has(CommandTraits.Streams))
            {
                Transactions.Innermost?.Adopt(rows);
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
        if (commands.Count == 0) return;

        if (Recording.Current is { } recording) throw recording.StopAt(commands);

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
    public ValueTask<T> Atomically<T>(Func<Session, ValueTask<T>> body, bool async, CancellationToken cancellationToken)
    {
        var own = Transactions.Guard is null ? new Session(_backend, readAfter: null) : this;
        return own.Transactions.Run(() => body(own), IsolationLevel.Unspecified, async, cancellationToken);
    }

    /// <summary>What a replica must have replayed to show this session's writes; null if any replica will do.</summary>
    public ValueTask<LogPosition?> Position(bool async, CancellationToken cancellationToken)
    {
        if (Transactions.Innermost is not null)
        {
            throw new InvalidOperationException("The open transaction's writes have no position yet. Commit it first.");
        }

        // The owner of a borrowed connection writes and commits unseen.
        if (Transactions.IsBorrowed)
        {
            _router.NoteWrite();
        }

        return _router.Position(async, cancellationToken);
    }

    public ValueTask<CatalogTable?> ReadTable(string? schema, string name, bool async, CancellationToken cancellationToken) =>
        Inspect(connection => _backend.Driver.Catalog.ReadTable(connection, schema, name, async, cancellationToken), async, cancellationToken);

    public ValueTask<IReadOnlyList<CatalogTable>> ReadAll(bool async, CancellationToken cancellationToken) =>
        Inspect(connection => _backend.Driver.Catalog.ReadAll(connection, async, cancellationToken), async, cancellationToken);

    public ValueTask<char?> ReadSpelling(CatalogTable table, CatalogColumn column, Type stored, bool async, CancellationToken cancellationToken) =>
        _backend.Driver.Catalog is var catalog && catalog.HasSpellings(stored, column.Type)
            ? Inspect<char?>(connection => new(catalog.ReadSpelling(connection, table, column, stored, cancellationToken)), async, cancellationToken)
            : default;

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
        var entered = await Transactions.Enter(async, cancellationToken).ConfigureAwait(false);
        Claim claim = default;
        try
        {
            claim = await Transactions.ClaimPrimary(async, cancellationToken).ConfigureAwait(false);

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
        if (_backend.IsReadOnly && command.Has(CommandTraits.Writes)) throw Refusals.ReadOnly();

        if (command.MayWrite)
        {
            _router.NoteWrite();
        }
    }
}
