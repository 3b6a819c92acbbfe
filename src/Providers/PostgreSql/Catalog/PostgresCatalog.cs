using System.Data.Common;
using Npgsql;
using Rowan.Core.Schema;
using Rowan.Core.Sql;

namespace Rowan.PostgreSql.Catalog;

/// <summary>Reads PostgreSQL's catalog in one round trip of five unprepared statements, however many tables there are.</summary>
internal sealed class PostgresCatalog : CatalogReader
{
    public static readonly PostgresCatalog Instance = new();

    public override async ValueTask<CatalogTable?> ReadTable(
        DbConnection connection, string? schema, string name, bool async, CancellationToken cancellationToken)
    {
        var qualified = schema is null ? SqlWriter.Quote(name) : $"{SqlWriter.Quote(schema)}.{SqlWriter.Quote(name)}";
        var tables = await Read(connection, CatalogQueries.OneTable, qualified, async, cancellationToken).ConfigureAwait(false);
        return tables.Count > 0 ? tables[0] : null;
    }

    public override ValueTask<IReadOnlyList<CatalogTable>> ReadAll(DbConnection connection, bool async, CancellationToken cancellationToken) =>
        Read(connection, CatalogQueries.UsersTables, null, async, cancellationToken);

    private static async ValueTask<IReadOnlyList<CatalogTable>> Read(
        DbConnection connection, string tables, string? argument, bool async, CancellationToken cancellationToken)
    {
        var types = new TypeCatalog();
        var drafts = new TableDrafts(types);
        using var batch = new NpgsqlBatch((NpgsqlConnection)connection);
        var rowReaders = new List<Action<NpgsqlDataReader>>();
        Add(CatalogQueries.Types(tables), types.Add);
        Add(CatalogQueries.Tables(tables), drafts.AddTable);
        Add(CatalogQueries.Columns(tables), drafts.AddColumn);
        Add(CatalogQueries.UniqueKeys(tables), drafts.AddUniqueColumn);
        Add(CatalogQueries.ForeignKeys(tables), drafts.AddForeignColumn);

        // Once every result is read, disposing the reader waits for nothing.
        using var reader = async ? await batch.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false) : batch.ExecuteReader();
        foreach (var readRow in rowReaders)
        {
            while (async ? await reader.ReadAsync(cancellationToken).ConfigureAwait(false) : reader.Read())
            {
                readRow(reader);
            }

            _ = async ? await reader.NextResultAsync(cancellationToken).ConfigureAwait(false) : reader.NextResult();
        }

        return drafts.Finish();

        void Add(string sql, Action<NpgsqlDataReader> readRow)
        {
            var command = new NpgsqlBatchCommand(sql);
            if (argument is not null)
            {
                command.Parameters.Add(new NpgsqlParameter { Value = argument });
            }

            batch.BatchCommands.Add(command);
            rowReaders.Add(readRow);
        }
    }
}
