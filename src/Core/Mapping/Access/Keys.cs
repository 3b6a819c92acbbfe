using System.Collections;

namespace Rowan.Core.Mapping;

/// <summary>The values of a key on an entity, and their equality.</summary>
internal static class Keys
{
    /// <summary>Compares single values, and arrays of them, by content.</summary>
    public static IEqualityComparer<object?> Comparer { get; } = EqualityComparer<object?>.Create(
        (left, right) => left is Array ? StructuralComparisons.StructuralEqualityComparer.Equals(left, right) : Equals(left, right),
        value => value is Array ? StructuralComparisons.StructuralEqualityComparer.GetHashCode(value) : value?.GetHashCode() ?? 0);

    public static object?[] Values(IReadOnlyList<ColumnMap> columns, object entity)
    {
        var values = new object?[columns.Count];
        for (var i = 0; i < values.Length; i++) values[i] = columns[i].Access.Get(entity);
        return values;
    }

    /// <summary>The values of some columns, out of those of a whole row.</summary>
    public static object?[] Pick(IReadOnlyList<ColumnMap> columns, object?[] row)
    {
        var values = new object?[columns.Count];
        for (var i = 0; i < values.Length; i++) values[i] = row[columns[i].Index];
        return values;
    }

    /// <summary>
    /// Whether the dependent's foreign key, as it is now, still names a principal that the database joined it to, perhaps ignoring case.
    /// </summary>
    public static bool Joins(this ForeignKey key, object dependent, object principal)
    {
        for (var i = 0; i < key.Columns.Count; i++)
        {
            var referred = key.PrincipalColumns[i].Access;
            var (given, own) = (referred.Fit(key.Columns[i].Access.Get(dependent)), referred.Get(principal));
            if (!(given is string text ? text.Equals(own as string, StringComparison.OrdinalIgnoreCase) : Comparer.Equals(given, own))) return false;
        }

        return true;
    }
}
