using System.Collections.Concurrent;
using System.Linq.Expressions;
using System.Reflection;

namespace Rowan.Linq.Binding.Collections;

/// <summary>A set may have a comparer of its own, which SQL knows nothing of. Its type does not show that, so each call looks.</summary>
internal static class DefaultComparers
{
    private static readonly ConcurrentDictionary<Type, PropertyInfo?> ComparerOf = [];

    /// <summary>An expression that gives the collection, or throws if it has such a comparer.</summary>
    public static Expression Checked(Expression collection) =>
        collection.Type.IsArray || collection.Type.IsValueType ? collection : SqlValues.Compute(collection, collection.Type, Check);

    private static object? Check(object? collection)
    {
        var comparer = collection is null
            ? null
            : ComparerOf.GetOrAdd(collection.GetType(), type => type.GetProperty("Comparer") ?? type.GetProperty("KeyComparer"))?.GetValue(collection);
        return comparer is null || comparer == StringComparer.Ordinal || IsDefault(comparer)
            ? collection
            : throw new QueryTranslationException(
                $"Cannot translate Contains on a {collection!.GetType().Name} with a comparer of its own ({comparer.GetType().Name}). "
                + "Use a plain list, and bring both sides to one form, as with ToUpperInvariant().");
    }

    public static bool IsDefault(object comparer) =>
        comparer.GetType().BaseType is { IsGenericType: true } family && ReferenceEquals(family.GetProperty("Default")?.GetValue(null), comparer);
}
