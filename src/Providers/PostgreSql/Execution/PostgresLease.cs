using System.Data;
using System.Data.Common;
using System.Runtime.CompilerServices;
using Npgsql;
using Rowan.Core.Execution;
using Rowan.Core.Writes;

namespace Rowan.PostgreSql.Execution;

/// <summary>One connection, and the choice of how each statement travels on it.</summary>
internal sealed class PostgresLease(NpgsqlConnection connection, Rules rules, Server owner) : Lease
{
    // DISCARD ALL, less the prepared statements and their plans.
    private const string Reset =
        "SET SESSION AUTHORIZATION DEFAULT; RESET ALL; CLOSE ALL; UNLISTEN *; SELECT pg_catalog.pg_advisory_unlock_all(); DISCARD SEQUENCES; DISCARD TEMP";

    private bool _ranRawSql;
    private bool _changedSchema;

    /// <summary>What was put around one raw statement.</summary>
    public enum Fence : byte
    {
        None,
        Transaction,
        Savepoint,
    }

    public Sender Sender { get; } = new(connection);

    public override string ServerName => FormattableString.Invariant($"{connection.Host}:{connection.Port}");

    public override DbConnection Connection => connection;

    private bool IsBorrowed => owner is BorrowedConnection;

    public override async ValueTask<bool> IsInTransaction(bool async)
    {
        if (!Sender.Begin()) return true;

        await Sender.Rollback(async).ConfigureAwait(false);
        return false;
    }

    public override ValueTask<Rows> Query(Command command, bool async, CancellationToken cancellationToken)
    {
        _ranRawSql |= command.Has(CommandTraits.Raw);
        var isShared = IsBorrowed || Sender.HasTransaction;
        return command.Has(CommandTraits.Streams) && isShared && !NeedsFence(command) && command.OnlyReads
            ? Cursor.Open(Sender, command, async, cancellationToken)
            : Read(command, isShared, async, cancellationToken);
    }

    public override ValueTask<long> Execute(Command command, bool async, CancellationToken cancellationToken) => command.Has(CommandTraits.Raw)
        ? RunRaw(command.Sql, command.Arguments, isScript: false, async, cancellationToken)
        : Sender.Run(command.Sql, command.Arguments, async, cancellationToken);

    public override ValueTask Batch(IReadOnlyList<Command> commands, Action<int, Row> onRow, Action<int, long> onDone, bool async, CancellationToken cancellationToken)
    {
        foreach (var command in commands)
        {
            _ranRawSql |= command.Has(CommandTraits.Raw);
        }

        return Batches.Run(connection, commands, onRow, onDone, async, cancellationToken);
    }

    public override BulkLoader StartLoad(BulkPlan plan, bool async, CancellationToken cancellationToken) => new CopyLoader(Sender, plan, async, cancellationToken);

    public override ValueTask PauseLoad(bool async) => Sender.Copy?.End(async) ?? default;

    public override async ValueTask Script(string script, bool async, CancellationToken cancellationToken) =>
        await RunRaw(script, [], isScript: true, async, cancellationToken).ConfigureAwait(false);

    public override ValueTask<T> Inspect<T>(Func<DbConnection, ValueTask<T>> read, bool async, CancellationToken cancellationToken) => read(connection);

    public override async ValueTask<bool> Begin(IsolationLevel isolation, bool async, CancellationToken cancellationToken)
    {
        if (!Sender.Begin(isolation)) return false;

        if (rules.IsReadOnly)
        {
            try
            {
                await Sender.Run("SET TRANSACTION READ ONLY", async).ConfigureAwait(false);
            }
            catch
            {
                await Sender.Rollback(async).ConfigureAwait(false);
                throw;
            }
        }

        return true;
    }

    // Behind a pooler the server connection goes to another client at COMMIT, so it is reset just before.
    public override ValueTask Commit(bool async, CancellationToken cancellationToken) =>
        Sender.Commit(rules.IsBehindPooler && _ranRawSql ? "SET CONSTRAINTS ALL IMMEDIATE; " + Reset : "SELECT", async);

    public override ValueTask Rollback(bool async) => Sender.Rollback(async);

    public override ValueTask<LogPosition?> ReadPosition(bool replayed, bool async, CancellationToken cancellationToken) =>
        Positions.Read(Sender, replayed, async, cancellationToken);

    public override ValueTask Release(bool async) => owner switch
    {
        OwnPool pool => _ranRawSql ? ResetAndReturn(pool, async) : Return(pool, async),
        BorrowedConnection => default,
        _ => connection.Dispose(async),
    };

    /// <summary>Ends what was put around a raw statement.</summary>
    public ValueTask Lift(Fence fence, bool succeeded, bool async) => fence switch
    {
        Fence.Transaction => succeeded ? Commit(async, CancellationToken.None) : Rollback(async),
        Fence.Savepoint when connection.State == ConnectionState.Open => Sender.Run("ROLLBACK TO SAVEPOINT rowan_read; RELEASE SAVEPOINT rowan_read", async),
        _ => default,
    };

    // Only the server can tell whether raw SQL writes, and behind a pooler only a transaction keeps it and its reset together.
    private bool NeedsFence(in Command command) => command.Has(CommandTraits.Raw) && (rules.IsReadOnly || rules.IsBehindPooler) && !Sender.HasTransaction;

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<Rows> Read(Command command, bool isShared, bool async, CancellationToken cancellationToken)
    {
        var fence = Fence.None;
        try
        {
            if (NeedsFence(command))
            {
                fence = await Begin(IsolationLevel.Unspecified, async, cancellationToken).ConfigureAwait(false) ? Fence.Transaction
                    : rules.IsReadOnly ? Fence.Savepoint
                    : Fence.None;
                await (fence == Fence.Savepoint ? Sender.Run("SAVEPOINT rowan_read; SET TRANSACTION READ ONLY", async) : default).ConfigureAwait(false);
            }

            var arguments = command.Has(CommandTraits.Raw) ? Scripts.Verbatim(command.Sql, command.Arguments) : command.Arguments;
            var reader = await Sender.Read(command.Sql, arguments, async, cancellationToken).ConfigureAwait(false);
            return new PostgresRows(this, reader, command, isShared, fence, cancellationToken);
        }
        catch
        {
            await Lift(fence, succeeded: false, async).ConfigureAwait(false);
            throw;
        }
    }

    private async ValueTask<long> RunRaw(string sql, Argument[] arguments, bool isScript, bool async, CancellationToken cancellationToken)
    {
        _ranRawSql = true;
        var statements = ScriptSplitter.Split(sql);
        _changedSchema |= statements.Exists(static statement => statement.Word is "ALTER" or "DROP");
        var control = statements.Find(static statement => statement.BeginsTransaction || statement.EndsTransaction);
        if (control is not null && await IsInTransaction(async).ConfigureAwait(false))
        {
            throw Refusals.TransactionControl(control.Word);
        }

        var isAtomic = control is null && (rules.IsBehindPooler || (!isScript && statements.Count > 1)) && !statements.Exists(static statement => statement.RefusesTransactions);
        if (rules.IsBehindPooler && !isAtomic && !Sender.HasTransaction && statements.Exists(static statement => statement.SetsSession))
        {
            throw new InvalidOperationException(
                "This SQL runs as several transactions, so behind a pooler its SET would stay on another client's connection. Use SET LOCAL inside each transaction.");
        }

        var fence = isAtomic && Sender.Begin() ? Fence.Transaction : Fence.None;
        long changed;
        try
        {
            changed = await Scripts.Run(Sender, statements, arguments, async, cancellationToken).ConfigureAwait(false);
        }
        catch
        {
            await Lift(fence, succeeded: false, async).ConfigureAwait(false);
            throw;
        }

        await Lift(fence, succeeded: true, async).ConfigureAwait(false);
        if (owner is OwnPool && statements.Exists(static statement => statement.DefinesTypes))
        {
            _changedSchema = true;
            await Scripts.ReloadTypes(connection, async, cancellationToken).ConfigureAwait(false);
        }

        return changed;
    }

    private async ValueTask ResetAndReturn(OwnPool pool, bool async)
    {
        try
        {
            if (!rules.IsBehindPooler && connection.State == ConnectionState.Open)
            {
                await Sender.Run(Reset, async).ConfigureAwait(false);
            }
        }
        catch (NpgsqlException)
        {
            // Clearing the pool is the only way to have Npgsql drop this connection.
            _changedSchema = true;
        }

        if (_changedSchema)
        {
            pool.Clear();
        }

        _ranRawSql = _changedSchema = false;
        await Return(pool, async).ConfigureAwait(false);
    }

    private async ValueTask Return(OwnPool pool, bool async)
    {
        if (async)
        {
            await connection.CloseAsync().ConfigureAwait(false);
        }
        else
        {
            connection.Close();
        }

        pool.Return(this);
    }
}
