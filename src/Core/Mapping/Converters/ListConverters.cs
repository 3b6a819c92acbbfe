namespace Rowan.Core.Mapping;

/// <summary>Stores a list, set or array of scalars as the array that an engine knows.</summary>
internal static class ListConverters
{
    /// <summary>The element type of an array, or of a type that a <c>List</c> or <c>HashSet</c> can stand for; otherwise null.</summary>
    public static Type? ElementOf(Type type) => type switch
    {
        { IsSZArray: true } => type.GetElementType(),
        { GenericTypeArguments: [{ IsByRefLike: false } element] }
            when Accepts(type, typeof(List<>), element) || Accepts(type, typeof(HashSet<>), element) => element,
        _ => null,
    };

    /// <summary>The converter between a list type and an array, or null if the list is that array.</summary>
    public static Converter? Between(Type list, Type storedElement, Converter? element) => list.IsArray && element is null
        ? null
        : typeof(ListConverters).CallGeneric<Converter>(nameof(Create), [list, ElementOf(list)!, storedElement], element);

    private static bool Accepts(Type type, Type collection, Type element) => type.IsAssignableFrom(collection.MakeGenericType(element));

    private static Converter<TList, TStored[]> Create<TList, TElement, TStored>(Converter? element) where TList : IEnumerable<TElement>
    {
        Func<TElement[], object> collect = typeof(TList).IsArray ? items => items
            : typeof(TList).IsAssignableFrom(typeof(List<TElement>)) ? items => new List<TElement>(items)
            : items => new HashSet<TElement>(items);

        if (element is null)
        {
            return new(stored => (TList)collect((TElement[])(object)stored), list => (TStored[])(object)list.ToArray()) { IsList = true };
        }

        return new(
            stored => (TList)collect(Array.ConvertAll(stored, item => item is null ? default! : (TElement)element.FromStored(item)!)),
            element.To is null ? null : list => [.. list.Select(item => item is null ? default! : (TStored)element.ToStored(item)!)])
        {
            IsList = true,
            Element = element,
        };
    }
}
