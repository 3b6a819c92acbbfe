namespace Rowan.Core.Schema;

/// <summary>A table or view as the database describes it.</summary>
internal sealed record CatalogTable(string? Schema, string Name, IReadOnlyList<CatalogColumn> Columns)
{
    public bool IsView { get; init; }

    /// <summary>Told only of a table that is read alone, by an engine whose RETURNING does not show what triggers do.</summary>
    public bool HasTriggers { get; init; }

    /// <summary>Whether its name finds it without a schema.</summary>
    public bool IsInDefaultSchema { get; init; } = true;

    public IReadOnlyList<string> PrimaryKey { get; init; } = [];

    public IReadOnlyList<IReadOnlyList<string>> UniqueKeys { get; init; } = [];

    public IReadOnlyList<CatalogForeignKey> ForeignKeys { get; init; } = [];

    /// <summary>Whether rules or row security apply to its inserts, which a bulk path would pass by or refuse.</summary>
    public bool GuardsInserts { get; init; }

    /// <summary>Whether an insert may not ask to pass over any conflict, as rules and deferrable keys forbid.</summary>
    public bool RefusesSkipping { get; init; }

    public string? Comment { get; init; }
}

/// <summary>A column as the database describes it.</summary>
internal sealed record CatalogColumn(string Name, CatalogType Type, bool IsNullable)
{
    /// <summary>The SQL of its default.</summary>
    public string? Default { get; init; }

    /// <summary>Whether an insert that leaves it out gets a new number: an identity, serial or rowid column.</summary>
    public bool IsIdentity { get; init; }

    /// <summary>Whether it is an identity that refuses a given value unless the insert overrides it.</summary>
    public bool IsAlwaysIdentity { get; init; }

    /// <summary>Whether it is computed from other columns, and so never written.</summary>
    public bool IsComputed { get; init; }

    /// <summary>Whether some index has it among its columns. Null if that is not known, as for a view.</summary>
    public bool? IsIndexed { get; init; }

    public string? Collation { get; init; }

    public string? Comment { get; init; }
}

/// <summary>A column's type.</summary>
/// <param name="Declared">As a cast would spell it, such as <c>numeric(10,2)</c>.</param>
/// <param name="Name">The base type in lower case, without sizes and beneath any domain, such as <c>numeric</c> or <c>int4</c>.</param>
internal sealed record CatalogType(string Declared, string Name)
{
    public string? Schema { get; init; }

    public int? Length { get; init; }

    public int? Precision { get; init; }

    public int? Scale { get; init; }

    /// <summary>For an engine that lets any column hold anything: whether this one refuses values of other types.</summary>
    public bool IsEnforced { get; init; }

    /// <summary>Whether the mapping promises that each value is spelled as Rowan writes it.</summary>
    public bool IsCanonical { get; init; }

    /// <summary>The engine's letter for the way in which the stored rows spell their values, and new ones must. Null for Rowan's own.</summary>
    public char? Spelling { get; init; }

    public IReadOnlyList<string>? EnumLabels { get; init; }

    /// <summary>The element's type, for an array.</summary>
    public CatalogType? Element { get; init; }
}

/// <summary>A foreign key, its columns paired by position.</summary>
internal sealed record CatalogForeignKey(
    IReadOnlyList<string> Columns, string? PrincipalSchema, string PrincipalTable, IReadOnlyList<string> PrincipalColumns);
