namespace Rowan.Core.Schema;

/// <summary>The catalog as one session sees it, its own uncommitted tables included.</summary>
internal interface ICatalog
{
    ValueTask<CatalogTable?> ReadTable(string? schema, string name, bool async, CancellationToken cancellationToken);

    ValueTask<IReadOnlyList<CatalogTable>> ReadAll(bool async, CancellationToken cancellationToken);

    /// <summary>The <see cref="CatalogType.Spelling"/> of a column, for values of the stored type.</summary>
    ValueTask<char?> ReadSpelling(CatalogTable table, CatalogColumn column, Type stored, bool async, CancellationToken cancellationToken);
}
