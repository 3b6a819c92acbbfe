using Npgsql;
using Rowan.Core.Schema;

namespace Rowan.PostgreSql.Catalog;

/// <summary>The rows of <see cref="CatalogQueries.Types"/>, by oid. It sees through domains and arrays to the types beneath.</summary>
internal sealed class TypeCatalog
{
    /// <summary>Sizes of text and numbers are stored with the four bytes of a value's header added.</summary>
    private const int HeaderSize = 4;

    private readonly Dictionary<string, Entry> _types = [];

    public void Add(NpgsqlDataReader row)
    {
        var oid = row.GetString(0);
        if (!_types.TryGetValue(oid, out var entry))
        {
            var kind = row.GetString(3);
            var domain = kind == "d" ? new Domain(row.GetString(4), row.GetInt32(5), row.GetString(6), row.GetBoolean(8), row.TextOrNull(9)) : null;
            _types[oid] = entry = new(row.GetString(1), row.GetString(2), domain, row.TextOrNull(7), kind == "e" ? [] : null);
        }

        if (row.TextOrNull(10) is { } label)
        {
            entry.Labels?.Add(label);
        }
    }

    public bool ForbidsNull(string oid) => _types.GetValueOrDefault(oid)?.Domain is { } domain && (domain.NotNull || ForbidsNull(domain.Base));

    public string? DomainDefault(string oid) => _types.GetValueOrDefault(oid)?.Domain?.Default;

    public CatalogType Describe(string oid, int modifier, string declared)
    {
        if (!_types.TryGetValue(oid, out var entry)) return new(declared, declared);

        if (entry.Domain is { } domain)
        {
            return Describe(domain.Base, domain.Modifier, domain.BaseDeclared) with { Declared = declared };
        }

        var type = new CatalogType(declared, entry.Name) { Schema = entry.Schema == "pg_catalog" ? null : entry.Schema, EnumLabels = entry.Labels };
        if (entry.Element is { } element && declared.EndsWith("[]", StringComparison.Ordinal))
        {
            return type with { Element = Describe(element, modifier, declared[..^2]) };
        }

        return modifier < 0 ? type : WithSizes(type, modifier);
    }

    private static CatalogType WithSizes(CatalogType type, int modifier) => type.Name switch
    {
        "varchar" or "bpchar" => type with { Length = modifier - HeaderSize },
        "bit" or "varbit" => type with { Length = modifier },

        // The scale is a signed number in the low eleven bits.
        "numeric" => type with { Precision = (modifier - HeaderSize) >> 16, Scale = (modifier - HeaderSize) << 21 >> 21 },
        "time" or "timetz" or "timestamp" or "timestamptz" => type with { Precision = modifier },
        "interval" when (modifier & 0xFFFF) != 0xFFFF => type with { Precision = modifier & 0xFFFF },
        _ => type,
    };

    private sealed record Entry(string Name, string Schema, Domain? Domain, string? Element, List<string>? Labels);

    private sealed record Domain(string Base, int Modifier, string BaseDeclared, bool NotNull, string? Default);
}
