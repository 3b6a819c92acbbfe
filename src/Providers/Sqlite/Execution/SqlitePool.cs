using System.Data;
using System.Data.Common;
using Microsoft.Data.Sqlite;
using Rowan.Core.Execution;

namespace Rowan.Sqlite.Execution;

/// <summary>Open connections with their prepared statements. Microsoft.Data.Sqlite's own pool would drop those on each return.</summary>
/// <param name="connect">Makes a new connection.</param>
/// <param name="file">What the connections share.</param>
/// <param name="isInMemory">Whether the database ends with its last connection.</param>
internal sealed class SqlitePool(Func<SqliteConnection> connect, SqliteFile file, bool isInMemory = false) : Server
{
    public const string Memory = ":memory:";

    private const int MaxIdle = 32;

    private readonly Lock _lock = new();
    private readonly Stack<SqliteLease> _idle = new();
    private SqliteConnection? _keepsMemoryAlive;
    private string? _name = isInMemory ? Memory : null;
    private bool _disposed;

    public override string Name => _name ?? "SQLite";

    /// <summary>Null unless Rowan made the database in memory.</summary>
    public MemorySnapshots? Snapshots { get; private init; }

    public static SqlitePool For(string connectionString, SqliteFile file)
    {
        var settings = Parse(connectionString);
        var source = settings.DataSource;
        var isInMemory = source is Memory or "" || settings.Mode == SqliteOpenMode.Memory
            || (source.StartsWith("file:", StringComparison.Ordinal) && (source.Contains(Memory) || source.Contains("mode=memory") || source.Contains("vfs=memdb")));
        var isNamed = source is not (Memory or "") && (settings.Cache == SqliteCacheMode.Shared || source.Contains("cache=shared") || source.Contains("file:/"));
        var isPrivate = isInMemory && !isNamed;
        if (isPrivate)
        {
            // Each connection to ":memory:" has a database of its own. The memdb VFS shares one by name, with a file's locks.
            settings.DataSource = $"file:/rowan-{Guid.NewGuid():N}?vfs=memdb";
            settings.Mode = SqliteOpenMode.ReadWriteCreate;
            settings.Cache = SqliteCacheMode.Default;
        }
        else if (!isInMemory && file.IsReadOnly)
        {
            settings.Mode = SqliteOpenMode.ReadOnly;
        }

        settings.Pooling = false;
        var complete = settings.ConnectionString;
        return new(() => new SqliteConnection(complete), file, isInMemory)
        {
            _name = isInMemory ? Memory : source,
            Snapshots = isPrivate ? new(settings.DataSource, file) : null,
        };
    }

    public override ValueTask<Lease> Lease(bool async, CancellationToken cancellationToken)
    {
        lock (_lock)
        {
            if (_idle.TryPop(out var idle)) return new(idle);
        }

        var connection = Open();
        _name ??= connection.DataSource;
        return new(new SqliteLease(connection, isInMemory ? Memory : connection.DataSource, file, this));
    }

    public override ValueTask<DbConnection> OpenConnection(bool async, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        return new(Open());
    }

    public void Return(SqliteLease lease, bool isReusable)
    {
        lock (_lock)
        {
            if (isReusable && !_disposed && _idle.Count < MaxIdle)
            {
                _idle.Push(lease);
                return;
            }
        }

        lease.Close();
    }

    public override ValueTask Dispose(bool async)
    {
        lock (_lock)
        {
            _disposed = true;
            while (_idle.TryPop(out var idle))
            {
                idle.Close();
            }

            _keepsMemoryAlive?.Dispose();
        }

        return default;
    }

    private static SqliteConnectionStringBuilder Parse(string connectionString)
    {
        try
        {
            return connectionString == Memory ? new() { DataSource = Memory } : new(connectionString);
        }
        catch (Exception error) when (error is ArgumentException or FormatException)
        {
            throw Refusals.ConnectionString("Data Source=shop.db");
        }
    }

    private SqliteConnection Open()
    {
        if (isInMemory)
        {
            lock (_lock)
            {
                _keepsMemoryAlive ??= Connect();
            }
        }

        return Connect();
    }

    private SqliteConnection Connect()
    {
        var connection = connect();
        try
        {
            if (connection.State != ConnectionState.Open)
            {
                connection.Open();
            }

            ConnectionSetup.EnforceForeignKeys(connection);
            ConnectionSetup.HoldBackChanges(connection, wholly: Snapshots is not null);
            ConnectionSetup.AddFunctions(connection);
            return connection;
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }
}
