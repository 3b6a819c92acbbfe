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

    /// <summary>Whether such a column may spell the type in a way of its own, which only its rows can tell.</summary>
    public virtual bool HasSpellings(Type stored, CatalogType column) => false;

    /// <summary>The <see cref="CatalogType.Spelling"/> of a column that <see cref="HasSpellings"/>.</summary>
    public virtual char? ReadSpelling(
        DbConnection connection, CatalogTable table, CatalogColumn column, Type stored, CancellationToken cancellationToken) => null;
}
