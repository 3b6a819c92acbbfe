using Microsoft.Data.Sqlite;
using SQLitePCL;
using static SQLitePCL.raw;

namespace Rowan.Sqlite.Execution;

/// <summary>
/// A queue of one statement's rows in a private temporary database, which SQLite keeps in a small cache, spills to disk and deletes.
/// Its columns have no type, so every value comes back exactly as it went in.
/// </summary>
internal sealed class Spool : IDisposable
{
    private readonly sqlite3_stmt _source;
    private readonly int _width;
    private readonly sqlite3 _database;
    private readonly sqlite3_stmt _insert;

    public Spool(sqlite3_stmt source)
    {
        _source = source;
        _width = sqlite3_column_count(source);
        var ordinals = Enumerable.Range(0, _width).ToList();
        var named = ordinals.Select(i => $"c{i} AS \"{sqlite3_column_name(source, i).utf8_to_string().Replace("\"", "\"\"")}\"");
        Check(sqlite3_open("", out _database));
        Check(sqlite3_exec(_database, $"PRAGMA journal_mode = OFF; BEGIN; CREATE TABLE spool ({string.Join(", ", ordinals.Select(i => $"c{i}"))})"));
        Check(sqlite3_prepare_v2(_database, $"INSERT INTO spool VALUES ({string.Join(", ", ordinals.Select(_ => "?"))})", out _insert));
        Check(sqlite3_prepare_v2(_database, $"SELECT {string.Join(", ", named)} FROM spool", out var select));
        Current = select;
    }

    /// <summary>Stands on the row that <see cref="Next"/> moved to.</summary>
    public sqlite3_stmt Current { get; }

    /// <summary>Adds the row that the source stands on.</summary>
    public void Add()
    {
        for (var i = 0; i < _width; i++)
        {
            Check(sqlite3_column_type(_source, i) switch
            {
                SQLITE_INTEGER => sqlite3_bind_int64(_insert, i + 1, sqlite3_column_int64(_source, i)),
                SQLITE_FLOAT => sqlite3_bind_double(_insert, i + 1, sqlite3_column_double(_source, i)),
                SQLITE_TEXT => sqlite3_bind_text(_insert, i + 1, Text(i)),
                SQLITE_BLOB => sqlite3_bind_blob(_insert, i + 1, sqlite3_column_blob(_source, i)),
                _ => sqlite3_bind_null(_insert, i + 1),
            });
        }

        Check(sqlite3_step(_insert));
        sqlite3_reset(_insert);
    }

    public bool Next() => Check(sqlite3_step(Current)) == SQLITE_ROW;

    public void Dispose()
    {
        _insert.Dispose();
        Current.Dispose();
        _database.Dispose();
    }

    // Asking for text turns it into UTF-8; asking for its bytes keeps what follows a NUL.
    private ReadOnlySpan<byte> Text(int ordinal)
    {
        sqlite3_column_text(_source, ordinal);
        return sqlite3_column_blob(_source, ordinal);
    }

    private int Check(int code)
    {
        SqliteException.ThrowExceptionForRC(code, _database);
        return code;
    }
}
