using System.Data.Common;
using Microsoft.Data.Sqlite;

namespace Rowan.Testing;

/// <summary>A real database with nothing in it, reached through the driver alone. Disposing leaves nothing behind.</summary>
public abstract class EmptyDatabase : IAsyncDisposable
{
    public abstract string ConnectionString { get; }

    public static async Task<EmptyDatabase> Create(Engine engine) => engine == Engine.Sqlite ? new SqliteFile() : await PostgresDatabase.Lease();

    /// <summary>Opens a connection that Rowan knows nothing of.</summary>
    public async Task<DbConnection> Connect()
    {
        var connection = NewConnection();
        await connection.OpenAsync();
        return connection;
    }

    public async Task Execute(string script)
    {
        await using var connection = await Connect();
        await using var command = connection.CreateCommand();
        command.CommandText = this is SqliteFile ? $"pragma synchronous = off; {script}" : script;
        await command.ExecuteNonQueryAsync();
    }

    public abstract ValueTask DisposeAsync();

    protected abstract DbConnection NewConnection();

    private sealed class SqliteFile : EmptyDatabase
    {
        private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("rowan-");

        public override string ConnectionString => new SqliteConnectionStringBuilder { DataSource = Path.Combine(_folder.FullName, "shop.db") }.ToString();

        public override ValueTask DisposeAsync()
        {
            using var pooled = new SqliteConnection(ConnectionString);
            SqliteConnection.ClearPool(pooled);
            _folder.Delete(recursive: true);
            return default;
        }

        protected override DbConnection NewConnection() => new SqliteConnection($"{ConnectionString};Pooling=false");
    }
}
