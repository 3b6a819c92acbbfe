using Rowan.Core.Mapping;

namespace Rowan.Core.Writes;

/// <summary>What a navigation holds, as a list of entities whether it is a reference or a collection.</summary>
internal static class Relations
{
    /// <summary>Whether it says nothing of what is behind it, as a lazy member that waits and a null collection do.</summary>
    public static bool IsSilent(this NavigationMap navigation, object entity) =>
        navigation.Access.Raw(entity) is null ? navigation.IsCollection : !navigation.Access.IsLoaded(entity);

    /// <summary>A copy of what it holds; null if it is silent.</summary>
    public static List<object>? Present(this NavigationMap navigation, object entity) =>
        navigation.IsSilent(entity) ? null : [.. navigation.Access.Items(entity).Where(item => item is not null)];

    public static void Put(this NavigationMap navigation, object entity, IReadOnlyCollection<object> items) =>
        navigation.Access.Set(entity, navigation.IsCollection ? items.ToArray() : items.FirstOrDefault());

    /// <summary>Makes it hold what <see cref="Present"/> once gave.</summary>
    public static void Restore(this NavigationMap navigation, object entity, IReadOnlyCollection<object>? items, object?[]? heldKey)
    {
        var present = navigation.Present(entity);
        if (items is null || (items.Count == 0 && heldKey is not null))
        {
            if (present is not null) navigation.Access.Unload(entity, heldKey);
        }
        else if (present?.AreSameAs(items) != true)
        {
            navigation.Put(entity, items);
        }
    }

    public static bool HasUnsetKey(this EntityMap map, object entity) => map.Key.Any(column => column.Access.Get(entity) is not { } value
        || StoredValues.IsUnset(column.Converter is { To: not null } converter ? converter.ToStored(value) : value));

    /// <summary>Whether they are the very same objects, in the same order.</summary>
    public static bool AreSameAs(this IEnumerable<object> items, IEnumerable<object> others) =>
        items.SequenceEqual(others, ReferenceEqualityComparer.Instance);

    public static List<object> Without(this IEnumerable<object> items, IEnumerable<object> others) =>
        [.. items.Except<object>(others, ReferenceEqualityComparer.Instance)];
}
