using System.Collections;
using System.Runtime.CompilerServices;

namespace Rowan.Core.Sql;

/// <summary>An immutable list that compares by its items, so that records which hold one do too.</summary>
[CollectionBuilder(typeof(Nodes), nameof(Nodes.Create))]
internal readonly struct Nodes<T>(T[] items) : IReadOnlyList<T>, IEquatable<Nodes<T>>
{
    private T[] Items => items ?? [];

    public int Count => Items.Length;

    public T this[int index] => Items[index];

    public Nodes<T> Map(Func<T, T> map) => new(Array.ConvertAll(Items, item => map(item)));

    public bool Equals(Nodes<T> other) => Items.AsSpan().SequenceEqual(other.Items);

    public override bool Equals(object? obj) => obj is Nodes<T> other && Equals(other);

    public override int GetHashCode() => Items.Aggregate(Count, (hash, item) => HashCode.Combine(hash, item));

    public IEnumerator<T> GetEnumerator() => ((IEnumerable<T>)Items).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}

internal static class Nodes
{
    public static Nodes<T> Create<T>(ReadOnlySpan<T> items) => new(items.ToArray());
}
