using static SQLitePCL.raw;

namespace Rowan.Sqlite.Execution;

/// <summary>The statements that one connection used last.</summary>
internal sealed class StatementCache
{
    public const int Capacity = 256;

    // A long text is a batch of rows or generated SQL: large when compiled, and seldom seen twice.
    private const int LongestText = 16 * 1024;

    private readonly Dictionary<string, Prepared> _bySql = [];
    private readonly LinkedList<Prepared> _byUse = new();

    public Prepared? Take(string sql)
    {
        if (!_bySql.TryGetValue(sql, out var statement) || statement.IsInUse) return null;

        _byUse.Remove(statement.Place);
        _byUse.AddLast(statement.Place);
        statement.IsInUse = true;
        return statement;
    }

    /// <summary>Adds a statement that is in use. A pragma is left out, since some take effect when they are compiled.</summary>
    public void Add(Prepared statement)
    {
        statement.IsInUse = true;
        if (statement.Sql.Length > LongestText || statement.LeavesState || !_bySql.TryAdd(statement.Sql, statement)) return;

        _byUse.AddLast(statement.Place);
        if (_byUse.Count > Capacity)
        {
            Evict(_byUse.First!.Value);
        }
    }

    public static void Return(Prepared statement)
    {
        statement.IsInUse = false;
        if (statement.Place.List is null)
        {
            statement.Handle.Dispose();
            return;
        }

        sqlite3_reset(statement.Handle);
        sqlite3_clear_bindings(statement.Handle);
    }

    public void Clear()
    {
        while (_byUse.First is { } oldest)
        {
            Evict(oldest.Value);
        }
    }

    private void Evict(Prepared statement)
    {
        _bySql.Remove(statement.Sql);
        _byUse.Remove(statement.Place);
        if (!statement.IsInUse)
        {
            statement.Handle.Dispose();
        }
    }
}
