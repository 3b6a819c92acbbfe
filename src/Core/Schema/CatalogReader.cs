using System.Data.Common;

namespace Rowan.Core.Schema;

/// <summary>Reads an engine's catalog over an open connection.</summary>
internal abstract class CatalogReader
{
    /// <summary>One table or view, found as a query would find it; null if there is none.</summary>
    public abstract ValueTask<CatalogTable?> ReadTable(
        DbConnection connection, string? schema, string name, bool async, CancellationToken cancellationToken);

    /// <summary>Every table and view of the user's schemas, ordered by schema and name.</summary>
    public abstract ValueTask<IReadOnlyList<CatalogTable>> ReadAll(DbConnection connection, bool async, CancellationToken cancellationToken);
}
