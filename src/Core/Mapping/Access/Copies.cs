using System.Runtime.CompilerServices;

namespace Rowan.Core.Mapping;

/// <summary>Copies entities, immutable ones too, without running their constructors.</summary>
internal static class Copies
{
    /// <summary>
    /// A shallow copy with some values changed. It refers to the same principals as the original.
    /// Rows that refer to the original do not refer to the copy, so its collections start empty.
    /// </summary>
    public static object Copy(this EntityMap entity, object original, params ReadOnlySpan<(ColumnMap Column, object? Value)> changes)
    {
        var copy = MemberwiseClone(original);
        foreach (var navigation in entity.Navigations) navigation.Access.Separate(original, copy);
        foreach (var (column, value) in changes) column.Access.Set(copy, value);
        return copy;
    }

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = nameof(MemberwiseClone))]
    private static extern object MemberwiseClone(object original);
}
