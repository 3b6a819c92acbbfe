using System.Data;
using System.Data.Common;
using System.Text;
using Microsoft.Data.Sqlite;
using Rowan.Core.Execution;
using Rowan.Core.Writes;
using Rowan.Sqlite.Values;
using static SQLitePCL.raw;

namespace Rowan.Sqlite.Execution;

/// <summary>
/// One connection. A write outside a transaction gets one of its own: a COMMIT that finds readers can wait and keeps new ones out,
/// whereas an implicit commit would be rolled back after RETURNING has given its rows.
/// </summary>
/// <param name="connection">It is open.</param>
/// <param name="name">Its file.</param>
/// <param name="file">What it shares with the other connections.</param>
/// <param name="pool">Where it goes back to; null if the connection is the caller's.</param>
internal sealed class SqliteLease(SqliteConnection connection, string name, SqliteFile file, SqlitePool? pool) : Lease
{
    private readonly Stepper _stepper = new(connection, file);
    private SqliteLease? _snapshot;
    private bool _began;
    private bool _isReusable = true;

    public override string ServerName => name;

    public override DbConnection Connection => connection;

    public override ValueTask<bool> IsInTransaction(bool async) => new(_began || _stepper.IsInTransaction);

    public override async ValueTask<Rows> Query(Command command, bool async, CancellationToken cancellationToken)
    {
        if (!_began && pool?.Snapshots is { } snapshots && command.OnlyReads
            && (_snapshot = await snapshots.TakeIfLocked(async, cancellationToken).ConfigureAwait(false)) is not null)
        {
            return await _snapshot.Query(command, async, cancellationToken).ConfigureAwait(false);
        }

        if (command.Has(CommandTraits.Locks) && !_began)
        {
            await TakeWriteLock(async, cancellationToken).ConfigureAwait(false);
        }

        var statement = await _stepper.Prepare(command.Sql, async, cancellationToken).ConfigureAwait(false);
        var commits = false;
        try
        {
            if (statement is not { Rest: null })
            {
                throw new ArgumentException("A query must be exactly one statement. Run several with ExecuteScript.");
            }

            Admit(statement);
            SqliteArguments.Bind(statement.Handle, command.Arguments);
            commits = statement.IsTransactional && await Begin(IsolationLevel.Unspecified, async, cancellationToken).ConfigureAwait(false);
            var hasRow = await _stepper.Start(statement, async, cancellationToken).ConfigureAwait(false);
            return statement.Writes
                ? new ReturnedRows(_stepper, statement, hasRow, commits ? this : null, cancellationToken)
                : new SqliteRows(_stepper, statement, hasRow, command.Has(CommandTraits.Streams), cancellationToken);
        }
        catch when (statement is not null)
        {
            StatementCache.Return(statement);
            if (commits)
            {
                await Rollback(async).ConfigureAwait(false);
            }

            throw;
        }
    }

    public override ValueTask<long> Execute(Command command, bool async, CancellationToken cancellationToken) => Execute(command, null, 0, async, cancellationToken);

    public override async ValueTask Batch(IReadOnlyList<Command> commands, Action<int, Row> onRow, Action<int, long> onDone, bool async, CancellationToken cancellationToken)
    {
        for (var i = 0; i < commands.Count; i++)
        {
            onDone(i, await Execute(commands[i], onRow, i, async, cancellationToken).ConfigureAwait(false));
        }
    }

    public override BulkLoader StartLoad(BulkPlan plan, bool async, CancellationToken cancellationToken) => new SqliteLoader(_stepper, plan, async, cancellationToken);

    public override async ValueTask Script(string script, bool async, CancellationToken cancellationToken) =>
        await RunEach(script, [], async, cancellationToken).ConfigureAwait(false);

    public override async ValueTask<T> Inspect<T>(Func<DbConnection, ValueTask<T>> read, bool async, CancellationToken cancellationToken)
    {
        // An open read holds its lock, so the catalog reader never waits and sees one version of the schema.
        var held = await Query(new("SELECT 1 FROM sqlite_schema UNION ALL SELECT 1", []), async, cancellationToken).ConfigureAwait(false);
        try
        {
            return await read((_snapshot ?? this).Connection).ConfigureAwait(false);
        }
        finally
        {
            await held.Close(async).ConfigureAwait(false);
        }
    }

    /// <summary>Every level is met: SQLite is serializable. The write lock is taken at once, since waiting for it after a read can deadlock.</summary>
    public override async ValueTask<bool> Begin(IsolationLevel isolation, bool async, CancellationToken cancellationToken)
    {
        if (_began || _stepper.IsInTransaction) return false;

        if (!file.IsReadOnly)
        {
            await file.EnterAsWriter(_stepper.Patience, async, cancellationToken).ConfigureAwait(false);
        }

        _began = true;
        try
        {
            await _stepper.Run(file.IsReadOnly ? "BEGIN" : "BEGIN IMMEDIATE", async, cancellationToken).ConfigureAwait(false);
            file.Writing = pool?.Snapshots is null || file.IsReadOnly ? null : new();
            return true;
        }
        catch
        {
            await Rollback(async).ConfigureAwait(false);
            throw;
        }
    }

    public override async ValueTask Commit(bool async, CancellationToken cancellationToken)
    {
        RequireLiveTransaction();
        file.Writing = null;
        await _stepper.Run("COMMIT", async, cancellationToken).ConfigureAwait(false);
        Ended();
    }

    public override async ValueTask Rollback(bool async)
    {
        try
        {
            if (_stepper.IsInTransaction)
            {
                await _stepper.Run("ROLLBACK", async, CancellationToken.None).ConfigureAwait(false);
            }
        }
        finally
        {
            Ended();
        }
    }

    public override ValueTask Release(bool async)
    {
        _snapshot?.Close();
        _snapshot = null;
        pool?.Return(this, _isReusable && !_stepper.IsInTransaction);
        return default;
    }

    public void Detach() => _stepper.Detach();

    public void Close()
    {
        Detach();
        connection.Dispose();
    }

    private async ValueTask<long> Execute(Command command, Action<int, Row>? onRow, int index, bool async, CancellationToken cancellationToken)
    {
        if (await _stepper.Prepare(command.Sql, async, cancellationToken).ConfigureAwait(false) is not { } statement) return 0;

        var commits = false;
        try
        {
            long changed;
            try
            {
                commits = statement.IsTransactional && await Begin(IsolationLevel.Unspecified, async, cancellationToken).ConfigureAwait(false);
                changed = statement.Rest is not null || (command.Has(CommandTraits.Raw) && statement.Word == "BEGIN" && pool is not null)
                    ? await RunEach(command.Sql, command.Arguments, async, cancellationToken).ConfigureAwait(false)
                    : await Run(statement, command.Arguments, onRow, index, async, cancellationToken).ConfigureAwait(false);
            }
            finally
            {
                StatementCache.Return(statement);
            }

            if (commits)
            {
                await Commit(async, cancellationToken).ConfigureAwait(false);
            }

            return changed;
        }
        catch when (commits)
        {
            await Rollback(async).ConfigureAwait(false);
            throw;
        }
    }

    private async ValueTask<long> Run(Prepared statement, Argument[] arguments, Action<int, Row>? onRow, int index, bool async, CancellationToken cancellationToken)
    {
        Admit(statement);
        SqliteArguments.Bind(statement.Handle, arguments);
        for (var hasRow = await _stepper.Start(statement, async, cancellationToken).ConfigureAwait(false); hasRow; hasRow = _stepper.Step(statement.Handle, cancellationToken))
        {
            onRow?.Invoke(index, statement.Row);
        }

        return statement.ChangesRows ? _stepper.Changes : 0;
    }

    // SQLite's own parser finds the end of each statement, so triggers, strings and comments need no care here.
    private async ValueTask<long> RunEach(string script, Argument[] arguments, bool async, CancellationToken cancellationToken)
    {
        var wasInTransaction = _stepper.IsInTransaction;
        var changed = 0L;
        try
        {
            for (ReadOnlyMemory<byte> text = Stepper.Encode(script); text.Length > 1;)
            {
                var (handle, length) = await _stepper.Compile(text, async, cancellationToken).ConfigureAwait(false);
                using (handle)
                {
                    if (handle is not null)
                    {
                        var statement = new Prepared(handle, Encoding.UTF8.GetString(text.Span[..length]));
                        changed += await Run(statement, arguments, null, 0, async, cancellationToken).ConfigureAwait(false);
                    }
                }

                text = text[length..];
            }

            return wasInTransaction || !_stepper.IsInTransaction ? changed : throw Refusals.TransactionLeftOpen();
        }
        catch when (!wasInTransaction)
        {
            await Rollback(async).ConfigureAwait(false);
            throw;
        }
    }

    private void Admit(Prepared statement)
    {
        RequireLiveTransaction();

        // SQLite counts a pragma such as journal_mode as a write even when it only asks.
        if (statement.Writes && file.IsReadOnly && (statement.Word != "PRAGMA" || statement.Sql.AsSpan().ContainsAny('=', '(')))
        {
            throw Refusals.ReadOnly();
        }

        if (_began && (statement.Word is "BEGIN" or "COMMIT" or "END")) throw Refusals.TransactionControl(statement.Word);

        _isReusable &= !statement.LeavesState;
    }

    // A full disk or a cancelled write rolls the transaction back. Later statements would then be committed one by one.
    private void RequireLiveTransaction()
    {
        if (_began && !_stepper.IsInTransaction) throw Refusals.TransactionFailed();
    }

    // The caller's transaction may be a deferred one. BEGIN IMMEDIATE takes the write lock before it finds that it is nested, and the lock stays.
    private async ValueTask TakeWriteLock(bool async, CancellationToken cancellationToken)
    {
        try
        {
            await _stepper.Run("BEGIN IMMEDIATE", async, cancellationToken).ConfigureAwait(false);
        }
        catch (SqliteException nested) when (nested.SqliteErrorCode == SQLITE_ERROR)
        {
            return;
        }
    }

    private void Ended()
    {
        if (_began && !file.IsReadOnly)
        {
            file.Writing = null;
            file.ExitAsWriter();
        }

        _began = false;
    }
}
