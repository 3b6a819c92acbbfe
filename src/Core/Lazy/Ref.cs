using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using Rowan.Core.Execution;
using Rowan.Core.Lazy;

namespace Rowan;

/// <summary>A reference to another entity that is loaded on first touch: <c>book.Author.Value</c>, or <c>await book.Author</c>.</summary>
/// <typeparam name="T">The related class. Annotate it as nullable where there may be no row.</typeparam>
[DebuggerDisplay("{ToString(),nq}")]
[JsonConverter(typeof(LazyJsonConverter))]
public sealed class Ref<T> : LazyMember, IRef<T> where T : class?
{
    /// <summary>A reference to nothing.</summary>
    public Ref() : base(null, null) => Fill(null);

    /// <summary>A reference to an entity that is at hand.</summary>
    public Ref(T value) : base(null, null) => Fill(value);

    internal Ref(object owner, object?[]? heldKey) : base(owner, heldKey) { }

    /// <summary>The related entity, or null if there is none. Getting it loads it if need be.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public T Value
    {
        get => IsLoaded ? (T)Content! : Load();
        set => Replace(value);
    }

    /// <summary>Lets an entity be assigned to the member: <c>book.Author = author</c>.</summary>
    public static implicit operator Ref<T>(T value) => new(value);

    /// <summary>The related entity, loaded if need be.</summary>
    public T Load() => Touch<T>(async: false, default).Now();

    /// <inheritdoc cref="Load"/>
    public Task<T> LoadAsync(CancellationToken cancellationToken = default) => Touch<T>(async: true, cancellationToken).AsTask();

    /// <summary>Lets the member be awaited.</summary>
    public TaskAwaiter<T> GetAwaiter() => LoadAsync().GetAwaiter();

    /// <summary>Its state. This loads nothing, and does not print the entity, which may lead back here.</summary>
    public override string ToString() => $"{typeof(T).Name} ({(!IsLoaded ? "not loaded" : Content is null ? "none" : "loaded")})";
}
