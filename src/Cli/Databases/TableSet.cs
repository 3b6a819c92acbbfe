using Rowan.Core.Schema;

namespace Rowan.Cli.Databases;

/// <summary>The chosen tables, in the catalog's order.</summary>
/// <param name="tables">The tables and views.</param>
/// <param name="schemaWasNamed">Whether the user named their schema, which then need not be on the search path of the program.</param>
internal sealed class TableSet(IReadOnlyList<CatalogTable> tables, bool schemaWasNamed)
{
    private readonly Dictionary<(string?, string), CatalogTable> _byName = tables.ToDictionary(t => (t.Schema, t.Name));

    public IReadOnlyList<CatalogTable> All => tables;

    /// <summary>The name as a query would spell it.</summary>
    public static string NameOf(CatalogTable table) => table.IsInDefaultSchema ? table.Name : $"{table.Schema}.{table.Name}";

    /// <summary>Whether no two rows share the columns of the foreign key, which makes it one-to-one.</summary>
    public static bool IsUnique(CatalogTable table, CatalogForeignKey key) =>
        table.UniqueKeys.Append(table.PrimaryKey).Any(unique => unique.Count > 0 && unique.All(key.Columns.Contains));

    /// <summary>The schema that the mapping must name, if any.</summary>
    public string? SchemaOf(CatalogTable table) => schemaWasNamed || !table.IsInDefaultSchema ? table.Schema : null;

    /// <summary>The table's foreign keys to chosen tables. A key that is declared twice comes once.</summary>
    public IEnumerable<(CatalogForeignKey Key, CatalogTable Principal)> ForeignKeysOf(CatalogTable table) => table.ForeignKeys
        .Where(key => _byName.ContainsKey((key.PrincipalSchema, key.PrincipalTable)))
        .DistinctBy(key => (key.PrincipalSchema, key.PrincipalTable, string.Join('\0', key.Columns.Zip(key.PrincipalColumns).OrderBy(p => p.First, StringComparer.Ordinal))))
        .Select(key => (key, _byName[(key.PrincipalSchema, key.PrincipalTable)]));
}
