using System.Data;
using System.Runtime.CompilerServices;
using Npgsql;
using Rowan.Core.Execution;
using Rowan.PostgreSql.Values;

namespace Rowan.PostgreSql.Execution;

/// <summary>Sends statements over one connection, through one reused command, and keeps the transaction that Rowan began on it.</summary>
internal sealed class Sender(NpgsqlConnection connection)
{
    private const string Broke = "Rowan.BrokeConnection";

    private readonly NpgsqlCommand _command = connection.CreateCommand();
    private NpgsqlTransaction? _transaction;

    public NpgsqlConnection Connection => connection;

    public bool HasTransaction => _transaction is not null;

    /// <summary>A paused stream that keeps a caller's connection busy until it is needed.</summary>
    public Cursor? Occupant { get; set; }

    /// <summary>A bulk load that keeps the connection busy until it is needed.</summary>
    public CopyLoader? Copy { get; set; }

    /// <summary>Whether the error left its connection closed. A timeout does if the server is gone, and does not if the query was slow.</summary>
    public static bool BrokeConnection(Exception error) => error.Data.Contains(Broke);

    public ValueTask MakeFree(bool async) => Copy?.End(async) ?? Occupant?.StepAside(async) ?? default;

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public async ValueTask<NpgsqlDataReader> Read(string sql, Argument[] arguments, bool async, CancellationToken cancellationToken)
    {
        Load(sql, arguments);
        for (var mayRetry = !HasTransaction; ; mayRetry = false)
        {
            try
            {
                return async ? await _command.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false) : _command.ExecuteReader();
            }
            catch (PostgresException error) when (mayRetry && error.Routine == "RevalidateCachedQuery")
            {
                // A table has changed under a prepared statement. Nothing ran, and Npgsql prepares it anew.
            }
            catch (NpgsqlException error) when (connection.State != ConnectionState.Open)
            {
                error.Data[Broke] = true;
                throw;
            }
        }
    }

    /// <summary>Returns the number of rows changed.</summary>
    public async ValueTask<long> Run(string sql, Argument[] arguments, bool async, CancellationToken cancellationToken)
    {
        Load(sql, arguments);
        return Math.Max(0, async ? await _command.ExecuteNonQueryAsync(cancellationToken).ConfigureAwait(false) : _command.ExecuteNonQuery());
    }

    /// <summary>For Rowan's own short statements, whose outcome must be known and which are therefore never cancelled.</summary>
    public async ValueTask Run(string sql, bool async) => await Run(sql, [], async, CancellationToken.None).ConfigureAwait(false);

    public void Cancel() => _command.Cancel();

    /// <summary>Returns false if a transaction is open already. BEGIN itself travels with the next statement.</summary>
    public bool Begin(IsolationLevel isolation = IsolationLevel.Unspecified)
    {
        if (HasTransaction) return false;

        try
        {
            _transaction = connection.BeginTransaction(isolation);
            return true;
        }
        catch (InvalidOperationException) when (connection.FullState == ConnectionState.Open)
        {
            // Npgsql has no other way to ask whether the connection's owner has begun one.
            return false;
        }
    }

    /// <summary>COMMIT alone would roll a failed transaction back and report success. The statements in front of it fail instead.</summary>
    public async ValueTask Commit(string inFront, bool async)
    {
        try
        {
            await Run(inFront + "; COMMIT", async).ConfigureAwait(false);
        }
        catch (PostgresException error) when (error.SqlState == PostgresErrorCodes.InFailedSqlTransaction)
        {
            throw Refusals.TransactionFailed(error);
        }
        finally
        {
            await Rollback(async).ConfigureAwait(false);
        }
    }

    /// <summary>Does nothing if the transaction or the connection has ended.</summary>
    public async ValueTask Rollback(bool async)
    {
        if (_transaction is { } transaction)
        {
            _transaction = null;
            await transaction.Dispose(async).ConfigureAwait(false);
        }
    }

    private void Load(string sql, Argument[] arguments)
    {
        if (!ReferenceEquals(_command.CommandText, sql))
        {
            _command.CommandText = sql;
        }

        PostgresArguments.Bind(_command.Parameters, arguments);
    }
}
