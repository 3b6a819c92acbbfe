using System.Collections;
using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using Rowan.Core.Execution;
using Rowan.Core.Lazy;

namespace Rowan;

/// <summary>A list of related entities that is loaded on first touch: enumerate it, change it, or <c>await author.Books</c>.</summary>
[DebuggerDisplay("{ToString(),nq}")]
[DebuggerTypeProxy(typeof(Many<>.DebugView))]
[JsonConverter(typeof(LazyJsonConverter))]
[SuppressMessage("Naming", "CA1710", Justification = "It pairs with Ref<T>.")]
public sealed class Many<T> : LazyMember, IList<T>, IReadOnlyList<T> where T : class
{
    /// <summary>An empty list, for a new entity.</summary>
    public Many() : this([]) { }

    /// <summary>A list of entities that are at hand.</summary>
    public Many(IEnumerable<T> items) : base(null, null) => Fill(items.ToList());

    internal Many(object owner, object?[]? heldKey) : base(owner, heldKey) { }

    /// <inheritdoc cref="ICollection{T}.Count"/>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public int Count => Load().Count;

    bool ICollection<T>.IsReadOnly => false;

    /// <inheritdoc cref="IList{T}.this"/>
    public T this[int index]
    {
        get => Load()[index];
        set => Load()[index] = value;
    }

    /// <summary>The list behind the member, loaded if need be.</summary>
    public List<T> Load() => IsLoaded ? (List<T>)Content! : Touch<List<T>>(async: false, default).Now();

    /// <inheritdoc cref="Load"/>
    public Task<List<T>> LoadAsync(CancellationToken cancellationToken = default) => Touch<List<T>>(async: true, cancellationToken).AsTask();

    /// <summary>Lets the member be awaited.</summary>
    public TaskAwaiter<List<T>> GetAwaiter() => LoadAsync().GetAwaiter();

    /// <inheritdoc/>
    public void Add(T item) => Load().Add(item);

    /// <inheritdoc/>
    public void Insert(int index, T item) => Load().Insert(index, item);

    /// <inheritdoc/>
    public bool Remove(T item) => Load().Remove(item);

    /// <inheritdoc/>
    public void RemoveAt(int index) => Load().RemoveAt(index);

    /// <inheritdoc/>
    public void Clear() => Load().Clear();

    /// <inheritdoc/>
    public bool Contains(T item) => Load().Contains(item);

    /// <inheritdoc/>
    public int IndexOf(T item) => Load().IndexOf(item);

    /// <inheritdoc/>
    public void CopyTo(T[] array, int arrayIndex) => Load().CopyTo(array, arrayIndex);

    /// <inheritdoc/>
    public IEnumerator<T> GetEnumerator() => Load().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>Its state. This loads nothing.</summary>
    public override string ToString() => IsLoaded ? $"{typeof(T).Name} (count {Count})" : $"{typeof(T).Name} (not loaded)";

    internal override void Fill(object? content) => base.Fill(content as List<T> ?? [.. ((IEnumerable?)content)?.Cast<T>() ?? []]);

    private sealed class DebugView(Many<T> many)
    {
        [DebuggerBrowsable(DebuggerBrowsableState.RootHidden)]
        public T[] Items => many.IsLoaded ? [.. many] : [];
    }
}
