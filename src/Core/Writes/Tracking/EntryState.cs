using System.Collections.Immutable;

namespace Rowan.Core.Writes;

/// <summary>All that is known of an entry. It is immutable, so that undoing a step is putting the old state back.</summary>
/// <param name="Status">What a save does with it.</param>
/// <param name="Snapshot">Its stored values as the database last had them; null until it has a row.</param>
internal readonly record struct EntryState(Status Status, object?[]? Snapshot = null)
{
    public Mark Mark { get; init; }

    public ImmutableDictionary<NavigationMap, IReadOnlyCollection<object>>? Related { get; init; }
}

internal enum Status
{
    Untracked,
    Added,
    Stored,
    Removed,

    /// <summary>Removed before it had a row. A navigation that still holds it does not add it again.</summary>
    Dropped,
}

internal enum Mark
{
    None,

    /// <summary>MarkDirty named it when it had changes, which are what is written.</summary>
    Changes,

    /// <summary>MarkDirty named it when no change could be seen, so every column is written.</summary>
    WholeRow,
}
