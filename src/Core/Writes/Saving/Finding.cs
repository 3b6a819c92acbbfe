namespace Rowan.Core.Writes;

/// <summary>An entity that a save has looked at, what is to be done to it, and its snapshot from before the save.</summary>
internal readonly record struct Finding(Entry Entry, RowChange Change, object?[]? Before)
{
    /// <summary>The change that the entry's status asks for. An update has no columns yet.</summary>
    public static Finding Of(Entry entry)
    {
        var row = new RowValues(entry.Table, entry.Entity).FoundBy(entry.State.Snapshot);
        var change = entry.State.Status switch
        {
            Status.Removed => RowChange.Delete(row),
            Status.Stored => RowChange.Update(row, default),
            _ => RowChange.Insert(row),
        };
        return new(entry, change, entry.State.Snapshot);
    }
}
