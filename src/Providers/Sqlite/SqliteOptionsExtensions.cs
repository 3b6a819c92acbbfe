using System.Data.Common;
using Microsoft.Data.Sqlite;
using Rowan.Core.Execution;
using Rowan.Sqlite.Execution;

namespace Rowan;

/// <summary>Points a <see cref="RowanDatabase"/> at SQLite.</summary>
public static class SqliteOptionsExtensions
{
    /// <summary>Uses a file, as in <c>Data Source=shop.db</c>, or <c>:memory:</c>, which all threads share until the database is disposed.</summary>
    public static RowanOptions UseSqlite(this RowanOptions options, string connectionString)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(connectionString);
        return Use(options, file => SqlitePool.For(connectionString, file));
    }

    /// <summary>Uses one connection, at which threads take turns. It stays yours to dispose.</summary>
    public static RowanOptions UseSqlite(this RowanOptions options, DbConnection connection)
    {
        ArgumentNullException.ThrowIfNull(connection);
        return Use(options, file => new BorrowedConnection(Refusals.Require<SqliteConnection>(connection), file));
    }

    /// <summary>Uses connections from a function, which must return a new one each time, open or not. Rowan keeps and disposes them.</summary>
    public static RowanOptions UseSqlite(this RowanOptions options, Func<DbConnection> connect)
    {
        ArgumentNullException.ThrowIfNull(connect);
        return Use(options, file => new SqlitePool(() => Refusals.Require<SqliteConnection>(connect()), file));
    }

    private static RowanOptions Use(RowanOptions options, Func<SqliteFile, Server> server)
    {
        ArgumentNullException.ThrowIfNull(options);
        return options.UseDriver(() =>
        {
            var file = new SqliteFile(options.IsReadOnly);
            return new SqliteDriver(server(file), file);
        });
    }
}
