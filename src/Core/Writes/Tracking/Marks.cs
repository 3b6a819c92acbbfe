using Rowan.Core.Execution;

namespace Rowan.Core.Writes;

/// <summary>What the user can say about an entity for the next save.</summary>
internal static class Marks
{
    public static void Add(ChangeTracker tracker, WritableTable table, object entity)
    {
        table.RequireWritable();
        var entry = tracker.Find(entity) ?? new(table, entity);
        Set(tracker, entry, entry.State with { Status = entry.State.Snapshot is null ? Status.Added : Status.Stored });
    }

    public static void Remove(ChangeTracker tracker, WritableTable table, object entity)
    {
        table.RequireWritable();
        var entry = tracker.Find(entity);
        if (entry is null ? new RowValues(table, entity).LacksKey : entry.State.Snapshot is null)
        {
            Set(tracker, entry ?? new(table, entity), new(Status.Dropped));
            return;
        }

        entry ??= Attach(tracker, table, entity, "Remove", replaces: true);
        Set(tracker, entry, entry.State with { Status = Status.Removed });
    }

    public static void Dirty(ChangeTracker tracker, WritableTable table, object entity)
    {
        table.RequireWritable();
        var entry = tracker.Find(entity);
        if (entry is null && new RowValues(table, entity).LacksKey) entry = new(table, entity);
        if (entry is { State.Snapshot: null })
        {
            Set(tracker, entry, new(Status.Added) { Mark = Mark.Changes });
            return;
        }

        var isNew = entry is null;
        entry ??= Attach(tracker, table, entity, "MarkDirty", replaces: false);

        // Nothing tells which navigations of an object from elsewhere were set, so all that disagree with their keys count.
        foreach (var reference in table.References.Where(reference => isNew && reference.Access.Reference(entity) is not null))
        {
            entry.Know(reference, null);
        }

        Set(tracker, entry, entry.State with { Mark = isNew || entry.State.Mark == Mark.WholeRow || !entry.HasChanges ? Mark.WholeRow : Mark.Changes });
    }

    public static void Clean(ChangeTracker tracker, WritableTable table, object entity)
    {
        var entry = tracker.Find(entity) ?? Attach(tracker, table, entity, "MarkClean", replaces: false);
        var row = new RowValues(table, entity);
        if (row.LacksKey && entry.State.Snapshot is null)
        {
            Set(tracker, entry, new(Status.Dropped));
            return;
        }

        Set(tracker, entry, new(Status.Stored, row.ToSnapshot()) { Related = entry.State.Related });
        foreach (var reference in table.References) entry.Settle(reference);
    }

    private static Entry Attach(ChangeTracker tracker, WritableTable table, object entity, string operation, bool replaces)
    {
        table.RequireKey(operation);
        var snapshot = table.SnapshotOf(entity);
        if (tracker.Find(table, snapshot) is { } other)
        {
            if (!replaces && table.Immutable.IsEmpty)
            {
                throw new InvalidOperationException(
                    $"This unit of work already has another {table.Entity} for the same row. Change that one, or write this one with Update.");
            }

            Set(tracker, other, default);
        }

        var entry = new Entry(table, entity);
        Set(tracker, entry, new(Status.Stored, snapshot));
        entry.TakeRelationsAsStored();
        return entry;
    }

    private static void Set(ChangeTracker tracker, Entry entry, EntryState state)
    {
        var old = entry.State;
        Recording.Current?.AtEnd(() => tracker.Set(entry, old));
        tracker.Set(entry, state);
    }
}
