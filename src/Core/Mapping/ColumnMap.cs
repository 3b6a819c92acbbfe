using System.Reflection;
using Rowan.Core.Mapping;

namespace Rowan;

/// <summary>How one member maps to a column.</summary>
public sealed class ColumnMap
{
    internal ColumnMap(EntityMap entity, int index, string name, Type clrType) => (Entity, Index, Name, ClrType) = (entity, index, name, clrType);

    /// <summary>The class that the column belongs to.</summary>
    public EntityMap Entity { get; }

    /// <summary>The column's name.</summary>
    public string Name { get; }

    /// <summary>The member that holds the value, or null for a foreign key that only a navigation holds.</summary>
    public MemberInfo? Member { get; internal init; }

    /// <summary>The type of the value in C#.</summary>
    public Type ClrType { get; }

    /// <summary>Whether the member may be null.</summary>
    public bool IsNullable { get; internal init; }

    /// <summary>The type given to <c>HasColumnType</c>, if any.</summary>
    public string? ColumnType { get; internal init; }

    /// <summary>The position in <see cref="EntityMap.Columns"/>.</summary>
    internal int Index { get; }

    internal Converter? Converter { get; init; }

    internal bool IsJson { get; init; }

    internal bool IgnoreWrite { get; init; }

    internal bool KeepOnReload { get; init; }

    internal bool IsConcurrencyToken { get; init; }

    internal bool ValueGeneratedNever { get; init; }

    internal string? Sequence { get; init; }
}
