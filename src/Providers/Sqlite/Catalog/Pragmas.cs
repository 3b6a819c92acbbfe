using System.Globalization;
using Microsoft.Data.Sqlite;
using Rowan.Core.Schema;
using Rowan.Core.Sql;
using SQLitePCL;

namespace Rowan.Sqlite.Catalog;

internal sealed record ListedTable(string Schema, string Name, string Kind, bool IsStrict);

/// <summary>A column, with its place in the primary key counted from 1, or 0.</summary>
internal sealed record ListedColumn(string Name, string Type, bool NotNull, string? Default, int KeyPosition, bool IsComputed);

/// <summary>An index. A column is null where it has an expression. A partial one does not count as unique.</summary>
internal sealed record ListedIndex(bool IsPrimaryKey, bool IsUnique, List<string?> Columns);

/// <summary>A foreign key as it was typed. <paramref name="To"/> is empty when it means the primary key.</summary>
internal sealed record ListedReference(string Table, List<string> From, List<string> To);

/// <summary>
/// SQLite's schema pragmas as records. They run on the bare handle, which joins whatever transaction is open,
/// however it was begun, and spares a program's first query the compilation of the ADO.NET reader.
/// </summary>
internal sealed class Pragmas(SqliteConnection connection, CancellationToken cancellationToken)
{
    /// <summary>The tables of that name in every attached database, or all tables.</summary>
    public List<ListedTable> Tables(string? name) =>
        Rows("SELECT schema, name, type, strict FROM pragma_table_list(?1)", name, null).ConvertAll(r => new ListedTable(r[0]!, r[1]!, r[2]!, r[3] == "1"));

    /// <summary>The columns that <c>SELECT *</c> gives. "hidden" is 1 for a virtual table's arguments, and above that for generated columns.</summary>
    public List<ListedColumn> Columns(ListedTable table) =>
        Rows("""SELECT name, type, "notnull", dflt_value, pk, hidden FROM pragma_table_xinfo(?1, ?2) WHERE hidden <> 1""", table.Name, table.Schema)
            .ConvertAll(r => new ListedColumn(r[0]!, r[1]!, r[2] == "1", r[3], int.Parse(r[4]!, CultureInfo.InvariantCulture), r[5] != "0"));

    public List<ListedIndex> Indexes(ListedTable table) =>
        Rows("""SELECT name, origin, "unique" AND NOT partial FROM pragma_index_list(?1, ?2) ORDER BY name""", table.Name, table.Schema)
            .ConvertAll(r => new ListedIndex(r[1] == "pk", r[2] == "1", Rows("SELECT name FROM pragma_index_info(?1, ?2)", r[0], table.Schema).ConvertAll(c => c[0])));

    /// <summary>In the order of their declaration, which SQLite numbers backwards.</summary>
    public List<ListedReference> References(ListedTable table)
    {
        var references = new List<ListedReference>();
        foreach (var row in Rows("""SELECT seq, "table", "from", "to" FROM pragma_foreign_key_list(?1, ?2) ORDER BY id DESC, seq""", table.Name, table.Schema))
        {
            if (row[0] == "0")
            {
                references.Add(new(row[1]!, [], []));
            }

            references[^1].From.Add(row[2]!);
            if (row[3] is { } target)
            {
                references[^1].To.Add(target);
            }
        }

        return references;
    }

    public bool HasTriggers(ListedTable table) =>
        Rows($"SELECT name FROM {SqlWriter.Quote(table.Schema)}.sqlite_schema WHERE type = 'trigger' AND tbl_name = ?1 COLLATE NOCASE", table.Name, null) is not [];

    /// <summary>The values in a column's first rows that are not null, as SQL literals.</summary>
    public List<string> FirstValues(CatalogTable table, string column)
    {
        var (name, source) = (SqlWriter.Quote(column), $"{SqlWriter.Quote(table.Schema!)}.{SqlWriter.Quote(table.Name)}");
        return Rows($"SELECT quote({name}) FROM (SELECT {name} FROM {source} LIMIT 1000) WHERE {name} IS NOT NULL LIMIT 50", null, null)
            .ConvertAll(r => r[0]!);
    }

    /// <summary>Null for the default, and for a view, of which SQLite does not tell.</summary>
    public string? Collation(ListedTable table, string column) =>
        raw.sqlite3_table_column_metadata(connection.Handle, table.Schema, table.Name, column, out _, out string collation, out _, out _, out _) == raw.SQLITE_OK
        && !"BINARY".Equals(collation, StringComparison.OrdinalIgnoreCase) ? collation : null;

    /// <summary>Waits for a locked database as a command would: for the connection's timeout, of which 0 means no end.</summary>
    private List<string?[]> Rows(string sql, string? name, string? schema)
    {
        var started = Environment.TickCount64;
        while (true)
        {
            cancellationToken.ThrowIfCancellationRequested();
            try
            {
                return Run(sql, name, schema);
            }
            catch (SqliteException error) when (error.SqliteErrorCode is raw.SQLITE_BUSY or raw.SQLITE_LOCKED
                && (connection.DefaultTimeout == 0 || Environment.TickCount64 - started < connection.DefaultTimeout * 1000L))
            {
                Thread.Sleep(5);
            }
        }
    }

    private List<string?[]> Run(string sql, string? name, string? schema)
    {
        var database = connection.Handle;
        var status = raw.sqlite3_prepare_v2(database, sql, out var prepared);
        using var statement = prepared;
        SqliteException.ThrowExceptionForRC(status, database);
        if (name is not null)
        {
            raw.sqlite3_bind_text(statement, 1, name);
        }

        if (schema is not null)
        {
            raw.sqlite3_bind_text(statement, 2, schema);
        }

        var rows = new List<string?[]>();
        while ((status = raw.sqlite3_step(statement)) == raw.SQLITE_ROW)
        {
            var row = new string?[raw.sqlite3_column_count(statement)];
            for (var i = 0; i < row.Length; i++)
            {
                row[i] = raw.sqlite3_column_text(statement, i).utf8_to_string();
            }

            rows.Add(row);
        }

        SqliteException.ThrowExceptionForRC(status, database);
        return rows;
    }
}
