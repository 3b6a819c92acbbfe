using Npgsql;
using Rowan.Core.Schema;

namespace Rowan.PostgreSql.Catalog;

/// <summary>
/// Gathers the rows of <see cref="CatalogQueries"/> into tables. Each statement has its own snapshot,
/// so rows of a table or type that was created between two of them are passed over.
/// </summary>
internal sealed class TableDrafts(TypeCatalog types)
{
    private readonly List<Draft> _ordered = [];
    private readonly Dictionary<string, Draft> _byOid = [];
    private List<string> _keyColumns = [];
    private List<string> _principalColumns = [];

    public void AddTable(NpgsqlDataReader row)
    {
        var (hasRowSecurity, hasRules, hasDeferrableKey) = (row.GetBoolean(6), row.GetBoolean(7), row.GetBoolean(8));
        var draft = new Draft(new(row.GetString(1), row.GetString(2), [])
        {
            IsView = row.GetBoolean(3),
            IsInDefaultSchema = row.GetBoolean(4),
            Comment = row.TextOrNull(5),
            GuardsInserts = hasRowSecurity || hasRules,
            RefusesSkipping = hasRules || hasDeferrableKey,
        });
        _ordered.Add(draft);
        _byOid.Add(row.GetString(0), draft);
    }

    public void AddColumn(NpgsqlDataReader row)
    {
        if (!_byOid.TryGetValue(row.GetString(0), out var draft)) return;

        var type = row.GetString(2);
        var identity = row.GetString(7);
        var isComputed = row.GetBoolean(8);
        var defaultSql = isComputed ? null : row.TextOrNull(6) ?? types.DomainDefault(type);

        // An outer join in a view yields nulls whatever the domain says.
        var notNull = row.GetBoolean(5) || (!draft.Table.IsView && types.ForbidsNull(type));
        draft.Columns.Add(new(row.GetString(1), types.Describe(type, row.GetInt32(3), row.GetString(4)), !notNull)
        {
            Default = defaultSql,
            IsIdentity = identity.Length > 0 || defaultSql?.StartsWith("nextval(", StringComparison.Ordinal) == true,
            IsAlwaysIdentity = identity == "a",
            IsComputed = isComputed,
            Collation = row.TextOrNull(9),
            Comment = row.TextOrNull(10),
        });
    }

    public void AddUniqueColumn(NpgsqlDataReader row)
    {
        if (StartKey(row) is { } draft)
        {
            if (row.GetBoolean(3))
            {
                draft.PrimaryKey = _keyColumns;
            }
            else
            {
                draft.UniqueKeys.Add(_keyColumns);
            }
        }

        _keyColumns.Add(row.GetString(2));
    }

    public void AddForeignColumn(NpgsqlDataReader row)
    {
        StartKey(row)?.ForeignKeys.Add(new(_keyColumns, row.GetString(4), row.GetString(5), _principalColumns));
        _keyColumns.Add(row.GetString(2));
        _principalColumns.Add(row.GetString(3));
    }

    public List<CatalogTable> Finish() =>
        _ordered.ConvertAll(d => d.Table with { Columns = d.Columns, PrimaryKey = d.PrimaryKey, UniqueKeys = d.UniqueKeys, ForeignKeys = d.ForeignKeys });

    /// <summary>At a key's first column, begins new lists and gives the key's table.</summary>
    private Draft? StartKey(NpgsqlDataReader row)
    {
        if (!row.GetBoolean(1)) return null;

        _keyColumns = [];
        _principalColumns = [];
        return _byOid.GetValueOrDefault(row.GetString(0));
    }

    private sealed class Draft(CatalogTable table)
    {
        public CatalogTable Table => table;

        public List<CatalogColumn> Columns { get; } = [];

        public List<string> PrimaryKey { get; set; } = [];

        public List<IReadOnlyList<string>> UniqueKeys { get; } = [];

        public List<CatalogForeignKey> ForeignKeys { get; } = [];
    }
}

internal static class NullableText
{
    public static string? TextOrNull(this NpgsqlDataReader row, int ordinal) => row.IsDBNull(ordinal) ? null : row.GetString(ordinal);
}
