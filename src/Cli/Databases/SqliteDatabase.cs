using Microsoft.Data.Sqlite;
using Rowan.Core.Execution;
using Rowan.Core.Schema;
using Rowan.Sqlite.Catalog;

namespace Rowan.Cli.Databases;

/// <summary>A SQLite file. It is opened read-only, which never creates one.</summary>
internal sealed class SqliteDatabase(string path) : Database
{
    public override IReadOnlyList<CatalogTable> ReadTables()
    {
        if (!File.Exists(path))
        {
            throw new ToolException(Directory.Exists(path) ? $"'{path}' is a folder. Name the SQLite file." : $"The file '{path}' does not exist.");
        }

        try
        {
            var settings = new SqliteConnectionStringBuilder { DataSource = Path.GetFullPath(path), Mode = SqliteOpenMode.ReadOnly, Pooling = false };
            using var connection = new SqliteConnection(settings.ConnectionString);
            connection.Open();
            using var snapshot = connection.BeginTransaction(deferred: true);
            var tables = SqliteCatalog.Instance.ReadAll(connection, async: false, default).Now();
            return [.. tables.Select(new SqliteViews(connection, tables).WithTypes)];
        }
        catch (SqliteException fault)
        {
            throw new ToolException(fault.SqliteErrorCode == SQLitePCL.raw.SQLITE_NOTADB
                ? $"The file '{path}' is not a SQLite database. If it is a SQL script, load it into a database first."
                : $"Cannot read '{path}'. {fault.Message}");
        }
    }

    /// <summary>Well-known names first, then SQLite's own rules of affinity. Every integer is a long, as SQLite enforces no size.</summary>
    public override Type? ClrTypeOf(CatalogType type) => type.Name switch
    {
        "" or "any" => typeof(object),
        "bool" or "boolean" or "bit" => typeof(bool),
        "guid" or "uuid" or "uniqueidentifier" => typeof(Guid),
        "datetimeoffset" or "timestamptz" or "timestamp with time zone" => typeof(DateTimeOffset),

        // Programs often store a time of day in a DATE column, which a DateOnly could not read.
        "date" or "datetime" or "datetime2" or "smalldatetime" or "timestamp" or "timestamp without time zone" => typeof(DateTime),
        "time" => typeof(TimeOnly),
        "numeric" or "num" or "number" or "decimal" or "dec" or "money" or "smallmoney" or "currency" => typeof(decimal),
        "json" or "xml" or "string" or "enum" => typeof(string),
        "year" or "serial" or "bigserial" or "long" => typeof(long),
        "image" or "bytea" or "jsonb" => typeof(byte[]),
        "point" or "interval" => null,
        var name when Has(name, "int") => typeof(long),
        var name when Has(name, "char", "clob", "text") => typeof(string),
        var name when Has(name, "blob", "binary") => typeof(byte[]),
        var name when Has(name, "real", "floa", "doub") => typeof(double),
        _ => null,
    };

    private static bool Has(string name, params string[] parts) => parts.Any(name.Contains);
}
