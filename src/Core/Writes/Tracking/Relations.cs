namespace Rowan.Core.Writes;

/// <summary>What a navigation holds, as a list of entities whether it is a reference or a collection.</summary>
internal static class Relations
{
    /// <summary>A copy of what it holds; null if it says nothing, as a lazy member that waits and a null collection do.</summary>
    public static List<object>? Present(this NavigationMap navigation, object entity)
    {
        var isSilent = navigation.Access.Raw(entity) is null ? navigation.IsCollection : !navigation.Access.IsLoaded(entity);
        return isSilent ? null : [.. navigation.Access.Items(entity).Where(item => item is not null)];
    }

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
        else if (present?.SequenceEqual(items, ReferenceEqualityComparer.Instance) != true)
        {
            navigation.Put(entity, items);
        }
    }

    public static List<object> Without(this IEnumerable<object> items, IEnumerable<object> others) => [.. items.Except<object>(others, ReferenceEqualityComparer.Instance)];
}
