using System.Reflection;
using Rowan.Core.Mapping;
using Rowan.Core.Schema;

namespace Rowan;

/// <summary>How one class maps to a table or view.</summary>
public sealed class EntityMap
{
    internal EntityMap(Type clrType, string table, string? schema) => (ClrType, Table, Schema) = (clrType, table, schema);

    /// <summary>The mapped class.</summary>
    public Type ClrType { get; }

    /// <summary>The name of its table.</summary>
    public string Table { get; }

    /// <summary>The table's schema, or null for the connection's default.</summary>
    public string? Schema { get; }

    /// <summary>Its columns, in the order in which Rowan selects them.</summary>
    public IReadOnlyList<ColumnMap> Columns { get; internal set; } = [];

    /// <summary>The columns of its key; none for a keyless class.</summary>
    public IReadOnlyList<ColumnMap> Key { get; internal set; } = [];

    /// <summary>Its members that lead to other mapped classes.</summary>
    public IReadOnlyList<NavigationMap> Navigations { get; internal set; } = [];

    /// <summary>Whether writes to it are refused.</summary>
    public bool IsReadOnly { get; internal set; }

    /// <summary>The foreign keys that its table holds, with or without a navigation.</summary>
    internal IReadOnlyList<ForeignKey> ForeignKeys { get; set; } = [];

    /// <summary>The constructor that makes its objects.</summary>
    internal Construction Construction { get; init; } = null!;

    /// <summary>The table that its names and keys were inferred from, if they were.</summary>
    internal CatalogTable? InferredFrom { get; init; }

    internal bool IsRecord { get; init; }

    internal bool HasLazyMembers => Navigations.Any(n => n.IsLazy);

    internal string QualifiedTable => Schema is null ? Table : $"{Schema}.{Table}";

    /// <summary>The name of the class.</summary>
    public override string ToString() => Names.Show(ClrType);

    internal ColumnMap? FindColumn(MemberInfo member) => Columns.FirstOrDefault(c => c.Member?.Name == member.Name);

    internal NavigationMap? FindNavigation(MemberInfo member) => Navigations.FirstOrDefault(n => n.Member.Name == member.Name);
}
