using System.Data.Common;
using Microsoft.Data.Sqlite;
using Rowan.Core.Schema;
using SQLitePCL;

namespace Rowan.Sqlite.Catalog;

/// <summary>Reads SQLite's catalog through its pragmas. SQLite has no asynchronous I/O, so its methods finish before they return.</summary>
internal sealed class SqliteCatalog : CatalogReader
{
    public static readonly SqliteCatalog Instance = new();

    public override ValueTask<CatalogTable?> ReadTable(DbConnection connection, string? schema, string name, bool async, CancellationToken cancellationToken)
    {
        var pragmas = new Pragmas((SqliteConnection)connection, cancellationToken);
        return new(Describe(pragmas, schema, name));
    }

    public override bool HasSpellings(Type stored, CatalogType column) => Spellings.Vary(stored, column);

    public override char? ReadSpelling(
        DbConnection connection, CatalogTable table, CatalogColumn column, Type stored, CancellationToken cancellationToken) =>
        new Spellings(new((SqliteConnection)connection, cancellationToken)).Of(table, column, stored);

    public static CatalogTable? Describe(Pragmas pragmas, string? schema, string name)
    {
        var namesakes = pragmas.Tables(name);
        var found = schema is null ? FirstInSearchOrder(namesakes) : InSchema(namesakes, schema);
        return found is null ? null : Describe(pragmas, found, found == FirstInSearchOrder(namesakes)) with { HasTriggers = pragmas.HasTriggers(found) };
    }

    public override ValueTask<IReadOnlyList<CatalogTable>> ReadAll(DbConnection connection, bool async, CancellationToken cancellationToken)
    {
        var pragmas = new Pragmas((SqliteConnection)connection, cancellationToken);
        var tables = new List<CatalogTable>();
        foreach (var namesakes in pragmas.Tables(null).Where(IsUsers).GroupBy(t => t.Name, StringComparer.OrdinalIgnoreCase))
        {
            var first = FirstInSearchOrder([.. namesakes]);
            foreach (var table in namesakes)
            {
                try
                {
                    tables.Add(Describe(pragmas, table, table == first));
                }
                catch (SqliteException error) when (error.SqliteErrorCode == raw.SQLITE_ERROR)
                {
                    // A view over a dropped table, or a virtual table whose module is not loaded, must not hide the others.
                    tables.Add(new(table.Schema, table.Name, []) { IsView = table.Kind == "view", IsInDefaultSchema = table == first });
                }
            }
        }

        return new([.. tables.OrderBy(t => t.Schema, StringComparer.Ordinal).ThenBy(t => t.Name, StringComparer.Ordinal)]);
    }

    private static bool IsUsers(ListedTable table) => table.Kind != "shadow" && !table.Name.StartsWith("sqlite_", StringComparison.OrdinalIgnoreCase);

    /// <summary>SQLite looks in temp, then in main and the attached databases, which is the order of its list.</summary>
    private static ListedTable? FirstInSearchOrder(List<ListedTable> namesakes) => InSchema(namesakes, "temp") ?? (namesakes.Count > 0 ? namesakes[0] : null);

    private static ListedTable? InSchema(List<ListedTable> namesakes, string schema) => namesakes.Find(t => t.Schema.Equals(schema, StringComparison.OrdinalIgnoreCase));

    private static CatalogTable Describe(Pragmas pragmas, ListedTable table, bool isInDefaultSchema)
    {
        var listed = pragmas.Columns(table);
        var indexes = pragmas.Indexes(table);
        var columns = new List<CatalogColumn>(listed.Count);
        foreach (var column in listed)
        {
            // An old quirk lets a key column hold NULL, but such a row has no identity, and no schema means to allow it.
            columns.Add(new(column.Name, TypeOf(column, table), !column.NotNull && column.KeyPosition == 0)
            {
                Default = column.Default,

                // The only primary key that needs no index is the rowid itself.
                IsIdentity = column.KeyPosition > 0 && !indexes.Exists(index => index.IsPrimaryKey) && table.Kind == "table",
                IsComputed = column.IsComputed,
                IsIndexed = table.Kind == "table" ? column.KeyPosition > 0 || indexes.Exists(index => index.Columns.Contains(column.Name)) : null,
                Collation = pragmas.Collation(table, column.Name),
            });
        }

        return new(table.Schema, table.Name, columns)
        {
            IsView = table.Kind == "view",
            IsInDefaultSchema = isInDefaultSchema,
            PrimaryKey = PrimaryKey(listed),
            UniqueKeys = indexes.FindAll(index => index is { IsUnique: true, IsPrimaryKey: false } && !index.Columns.Contains(null)).ConvertAll(index => index.Columns)!,
            ForeignKeys = ForeignKeys(pragmas, table),
        };
    }

    /// <summary>In a STRICT table ANY means no type. In an ordinary one it is just a word, and makes a numeric column.</summary>
    private static CatalogType TypeOf(ListedColumn column, ListedTable table) => DeclaredType.Parse(column.Type) switch
    {
        { Name: "any" } when table.IsStrict || table.Kind == "view" => new("", ""),
        var type => type with { IsEnforced = table.IsStrict && !column.IsComputed },
    };

    private static List<string> PrimaryKey(List<ListedColumn> columns)
    {
        var key = new List<string>();
        while (columns.Find(c => c.KeyPosition == key.Count + 1) is { } next)
        {
            key.Add(next.Name);
        }

        return key;
    }

    /// <summary>SQLite keeps a reference as it was typed: in any case, perhaps without columns, perhaps to nothing. Those to nothing are left out.</summary>
    private static List<CatalogForeignKey> ForeignKeys(Pragmas pragmas, ListedTable table)
    {
        var keys = new List<CatalogForeignKey>();
        foreach (var reference in pragmas.References(table))
        {
            if (InSchema(pragmas.Tables(reference.Table), table.Schema) is not { Kind: "table" } principal) continue;

            var candidates = pragmas.Columns(principal);
            var targets = reference.To.Count == 0 ? PrimaryKey(candidates) : [];
            foreach (var typed in reference.To)
            {
                if (candidates.Find(c => c.Name.Equals(typed, StringComparison.OrdinalIgnoreCase)) is { } target)
                {
                    targets.Add(target.Name);
                }
            }

            if (targets.Count == reference.From.Count)
            {
                keys.Add(new(reference.From, principal.Schema, principal.Name, targets));
            }
        }

        return keys;
    }
}
