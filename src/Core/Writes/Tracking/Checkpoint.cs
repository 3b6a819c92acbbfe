namespace Rowan.Core.Writes;

/// <summary>
/// A unit of work as it was when a savepoint or a transaction's callback began. What is done to it inside must go with the rollback,
/// or the next save would write it after all.
/// </summary>
internal sealed class Checkpoint
{
    private readonly ChangeTracker _tracker;
    private readonly Dictionary<Entry, Memory> _memories;

    public Checkpoint(ChangeTracker tracker)
    {
        _tracker = tracker;
        _memories = tracker.Entries.ToDictionary(entry => entry, entry => new Memory(
            entry.State,
            entry.Table.SnapshotOf(entry.Entity),
            [.. entry.Table.Navigations.Select(navigation => navigation.Present(entry.Entity))]));
    }

    public void Restore()
    {
        foreach (var entry in _tracker.Entries.Where(entry => !_memories.ContainsKey(entry)))
        {
            if (entry.State.Snapshot is not { } snapshot)
            {
                _tracker.Set(entry, default);
                continue;
            }

            // It was first read inside the savepoint, so it goes back to its row.
            var state = entry.State with { Status = Status.Stored, Mark = Mark.None };
            Restore(entry, new(state, snapshot, [.. entry.Table.Navigations.Select(entry.Known)]));
        }

        foreach (var (entry, memory) in _memories) Restore(entry, memory);
    }

    private void Restore(Entry entry, Memory memory)
    {
        var (table, entity) = (entry.Table, entry.Entity);
        foreach (var (navigation, items) in table.Navigations.Zip(memory.Related)) navigation.Restore(entity, items, navigation.Access.HeldKey(entity));
        foreach (var column in table[new RowValues(table, entity).Differences(memory.Values, table.All)])
        {
            column.Map.Access.Set(entity, column.FromSnapshot(memory.Values[column.Map.Index]));
        }

        _tracker.Set(entry, memory.State);
    }

    private sealed record Memory(EntryState State, object?[] Values, IReadOnlyCollection<object>?[] Related);
}
