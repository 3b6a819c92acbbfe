using Microsoft.Data.Sqlite;
using Rowan.Core.Execution;
using SQLitePCL;

namespace Rowan.Sqlite.Values;

/// <summary>Binds a command's arguments to <c>?1</c>, <c>?2</c> and so on.</summary>
internal static class SqliteArguments
{
    public static void Bind(sqlite3_stmt statement, Argument[] arguments)
    {
        Span<byte> buffer = stackalloc byte[Cell.BufferSize];
        for (var i = 0; i < arguments.Length; i++)
        {
            var (type, value) = arguments[i];
            var cell = value is null ? Cell.Null : ((ISqliteType)type).Store(value, buffer);

            // A statement of a script may use only some of the script's arguments.
            if (cell.Bind(statement, i + 1) is not (raw.SQLITE_OK or raw.SQLITE_RANGE) and var code)
            {
                throw new SqliteException($"SQLite Error {code}: '{raw.sqlite3_errstr(code).utf8_to_string()}'.", code);
            }
        }
    }
}
