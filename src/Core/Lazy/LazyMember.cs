using System.Diagnostics;
using Rowan.Core.Lazy;

namespace Rowan;

/// <summary>
/// What <see cref="Ref{T}"/> and <see cref="Many{T}"/> share. The first touch of one loads the same member
/// for every entity of the same list, in one statement.
/// </summary>
public abstract class LazyMember
{
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    private volatile bool _isLoaded;

    private protected LazyMember(object? owner, object?[]? heldKey) => (Owner, HeldKey) = (owner, heldKey);

    /// <summary>Whether it can be touched without a statement.</summary>
    public bool IsLoaded => _isLoaded;

    /// <summary>The entity that it was read with; null for one that the user made.</summary>
    internal object? Owner { get; }

    /// <summary>The foreign key, where the entity has no member for it.</summary>
    internal object?[]? HeldKey { get; private set; }

    internal LazyGroup? Group { get; set; }

    /// <summary>The entity or the list of them; null until it is loaded.</summary>
    internal object? Content { get; private set; }

    internal virtual void Fill(object? content)
    {
        Content = content;
        _isLoaded = true;
    }

    /// <summary>Holds something else from now on, whatever key was read.</summary>
    internal void Replace(object? content)
    {
        HeldKey = null;
        Fill(content);
    }

    private protected async ValueTask<T> Touch<T>(bool async, CancellationToken cancellationToken)
    {
        if (!_isLoaded)
        {
            // Tells a debugger to give up its evaluation, instead of sending a statement to show a value.
            Debugger.NotifyOfCrossThreadDependency();
            var group = Group ?? throw new InvalidOperationException(
                $"This member of {Owner?.GetType().Name} is not loaded, and its entity did not come from a query. "
                + "Call Load on the database with the entity and the member.");
            await group.Load(this, async, cancellationToken).ConfigureAwait(false);
        }

        return (T)Content!;
    }
}
