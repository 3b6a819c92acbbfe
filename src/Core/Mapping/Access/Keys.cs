using System.Collections;

namespace Rowan.Core.Mapping;

/// <summary>The values of a key on an entity, and their equality.</summary>
internal static class Keys
{
    /// <summary>Compares single values, and arrays of them, by content.</summary>
    public static IEqualityComparer<object?> Comparer { get; } = EqualityComparer<object?>.Create(
        StructuralComparisons.StructuralEqualityComparer.Equals,
        value => value is null ? 0 : StructuralComparisons.StructuralEqualityComparer.GetHashCode(value));

    public static object?[] Values(IReadOnlyList<ColumnMap> columns, object entity)
    {
        var values = new object?[columns.Count];
        for (var i = 0; i < values.Length; i++) values[i] = columns[i].Access.Get(entity);
        return values;
    }

    /// <summary>Whether the dependent's foreign key, as it is now, names the principal.</summary>
    public static bool Joins(this ForeignKey key, object dependent, object principal)
    {
        for (var i = 0; i < key.Columns.Count; i++)
        {
            var referred = key.PrincipalColumns[i].Access;
            if (!Comparer.Equals(referred.Fit(key.Columns[i].Access.Get(dependent)), referred.Get(principal))) return false;
        }

        return true;
    }
}
