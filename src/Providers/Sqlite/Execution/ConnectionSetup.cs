using System.Runtime.CompilerServices;
using Microsoft.Data.Sqlite;
using Rowan.Sqlite.Functions;
using Rowan.Sqlite.Values;
using SQLitePCL;
using static SQLitePCL.raw;

namespace Rowan.Sqlite.Execution;

/// <summary>What an open connection needs before Rowan's SQL runs on it.</summary>
internal static class ConnectionSetup
{
    private static readonly ConditionalWeakTable<sqlite3, object?> HasFunctions = [];

    /// <summary>Once for each handle: a connection may get another when it is reopened, and SQLite refuses to replace a function during a read.</summary>
    public static void AddFunctions(SqliteConnection connection)
    {
        var handle = connection.Handle!;
        if (!HasFunctions.TryAdd(handle, null)) return;
        ValueFunctions.Register(handle);
        OperationFunctions.Register(handle);
    }

    /// <summary>Turns them on, unless the connection string has made a choice.</summary>
    public static void EnforceForeignKeys(SqliteConnection connection)
    {
        if (!connection.ConnectionString.Contains("Foreign Keys", StringComparison.OrdinalIgnoreCase))
        {
            Run(connection, "PRAGMA foreign_keys = ON");
        }
    }

    /// <summary>A transaction locks readers out once it spills pages from its cache. By default that happens at 2 MB; here at 32 MB, or never.</summary>
    public static void HoldBackChanges(SqliteConnection connection, bool wholly) => Run(connection, wholly ? "PRAGMA cache_spill = OFF" : "PRAGMA cache_spill = -32769");

    private static void Run(SqliteConnection connection, string pragma) => SqliteException.ThrowExceptionForRC(sqlite3_exec(connection.Handle, pragma), connection.Handle);
}
