using System.Reflection;
using System.Text.Json;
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

    /// <summary>False where <see cref="IsNullable"/> only stands in for a missing annotation.</summary>
    internal bool StatesNullability { get; init; }

    internal Converter? Converter { get; init; }

    internal bool IsJson => JsonOptions is not null;

    /// <summary>For an <c>AsJson</c> member, the options that decide the names inside the document.</summary>
    internal JsonSerializerOptions? JsonOptions { get; init; }

    internal bool IgnoreWrite { get; init; }

    internal bool KeepOnReload { get; init; }

    internal bool IsCanonical { get; init; }

    internal bool IsConcurrencyToken { get; init; }

    internal bool ValueGeneratedNever { get; init; }

    internal string? Sequence { get; init; }

    /// <summary>For a column with no member, the name of the navigation that holds its value.</summary>
    internal string? HeldBy { get; init; }

    /// <summary>The columns that inference could not choose between, if it found several.</summary>
    internal IReadOnlyList<string> Rivals { get; init; } = [];

    /// <summary>Gets and sets its value on an entity.</summary>
    internal ColumnAccess Access => field ??= ColumnAccess.For(this);

    /// <summary>The class and member, such as <c>Author.Name</c>.</summary>
    public override string ToString() => $"{Entity}.{Member?.Name ?? HeldBy}";

    /// <summary>The member, column and table, for messages.</summary>
    internal string Describe() => $"{this} (column '{Name}' of table '{Entity.QualifiedTable}')";
}
