using Rowan.Core.Execution;
using Rowan.Sqlite.Values;
using SQLitePCL;

namespace Rowan.Sqlite.Execution;

/// <summary>A compiled statement, and what its text says about it.</summary>
internal sealed class Prepared
{
    public Prepared(sqlite3_stmt handle, string sql, string? rest = null)
    {
        Handle = handle;
        Sql = sql;
        Rest = rest;
        Row = new(handle);
        Place = new(this);
        Word = SqlWords.FirstWord(sql);
        Writes = raw.sqlite3_stmt_readonly(handle) == 0;
        ChangesRows = Writes && (Word is "INSERT" or "UPDATE" or "DELETE" or "REPLACE" or "WITH");
    }

    public sqlite3_stmt Handle { get; }

    public string Sql { get; }

    /// <summary>The statements that follow it in its text, if any.</summary>
    public string? Rest { get; }

    public SqliteRow Row { get; }

    /// <summary>Its place in the cache's order of use; in no list if it is not cached.</summary>
    public LinkedListNode<Prepared> Place { get; }

    public string Word { get; }

    public bool Writes { get; }

    public bool ChangesRows { get; }

    /// <summary>Whether it is a write that may run inside a transaction, unlike VACUUM and some pragmas.</summary>
    public bool IsTransactional => ChangesRows || Word is "CREATE" or "DROP" or "ALTER";

    /// <summary>Whether it may leave something behind on its connection: a setting, an attached database or a temporary table.</summary>
    public bool LeavesState => Word is "PRAGMA" or "ATTACH" or "CREATE";

    public bool IsInUse { get; set; }
}
