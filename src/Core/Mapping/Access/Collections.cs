namespace Rowan.Core.Mapping;

/// <summary>Makes the collection that a navigation's type asks for.</summary>
internal static class Collections
{
    public static bool CanCreate(Type type, Type element) =>
        type.IsSZArray
        || type.IsAssignableFrom(typeof(List<>).MakeGenericType(element))
        || type.IsAssignableFrom(typeof(HashSet<>).MakeGenericType(element))
        || (typeof(ICollection<>).MakeGenericType(element).IsAssignableFrom(type) && type.GetConstructor([]) is not null);

    /// <summary>A collection of the given type with these items. It is the list itself where that will do.</summary>
    public static object Create<T>(Type type, List<T> items)
    {
        if (type.IsInstanceOfType(items)) return items;
        if (type.IsArray) return items.ToArray();
        if (type.IsAssignableFrom(typeof(HashSet<T>))) return items.ToHashSet();
        return Refill((ICollection<T>)Activator.CreateInstance(type)!, items);
    }

    public static ICollection<T> Refill<T>(ICollection<T> collection, List<T> items)
    {
        collection.Clear();
        if (collection is List<T> list) list.AddRange(items);
        else items.ForEach(collection.Add);
        return collection;
    }
}
