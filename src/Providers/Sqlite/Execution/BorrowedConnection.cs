using System.Data;
using System.Data.Common;
using Microsoft.Data.Sqlite;
using Rowan.Core.Execution;

namespace Rowan.Sqlite.Execution;

/// <summary>A connection of the caller's. It gets Rowan's SQL functions, and none of its settings change.</summary>
internal sealed class BorrowedConnection(SqliteConnection connection, SqliteFile file) : Server
{
    private SqliteLease? _lease;

    public override string Name => string.IsNullOrEmpty(connection.DataSource) ? SqlitePool.Memory : connection.DataSource;

    public override Gate Turns { get; } = Gate.ForConnection();

    public override ValueTask<Lease> Lease(bool async, CancellationToken cancellationToken)
    {
        if (_lease is null)
        {
            if (connection.State != ConnectionState.Open)
            {
                connection.Open();
            }

            ConnectionSetup.AddFunctions(connection);
            _lease = new(connection, Name, file, pool: null);
            connection.StateChange += Detach;
        }

        return new(_lease);
    }

    public override ValueTask<DbConnection> OpenConnection(bool async, CancellationToken cancellationToken) => Name == SqlitePool.Memory
        ? throw new InvalidOperationException("The connection that Rowan was given holds an in-memory database, which no other connection can reach. Use that connection itself.")
        : new SqlitePool(() => new(connection.ConnectionString), file).OpenConnection(async, cancellationToken);

    public override ValueTask Dispose(bool async)
    {
        Detach(null, null);
        return default;
    }

    // Prepared statements would keep the file open after the caller has closed the connection.
    private void Detach(object? sender, StateChangeEventArgs? change)
    {
        connection.StateChange -= Detach;
        _lease?.Detach();
        _lease = null;
    }
}
