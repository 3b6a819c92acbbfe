using Rowan.Core.Mapping;

namespace Rowan.Core.Writes;

/// <summary>Brings newer values of a row to the entity that stands for it, so that no query answers with stale ones.</summary>
internal static class Refresh
{
    /// <summary>An immutable record is replaced, not changed, unless that would lose something that is yet to be saved.</summary>
    public static bool NeedsNewObject(Entry entry, RowValues fresh) =>
        !fresh.Differences(entry.State.Snapshot!, entry.Table.Immutable).IsEmpty && !entry.IsDirty;

    /// <summary>Members that the user has changed keep their values, and then so do the tokens, so that the save still meets the conflict.</summary>
    public static void Merge(ChangeTracker tracker, Entry entry, RowValues fresh, long asOf)
    {
        var (table, entity, old) = (entry.Table, entry.Entity, entry.State.Snapshot!);
        entry.AsOf = asOf;
        var newer = fresh.Differences(old, table.All);
        if (newer.IsEmpty) return;

        if (entry.IsDirty) newer -= table.Tokens;
        var kept = new RowValues(table, entity).Differences(old, newer) | table.Where(column => column.Map.KeepOnReload);
        var moved = Array.FindAll(
            table.References, reference => ColumnSet.Of(reference.ForeignKey.Columns).Overlaps(newer - kept) && !entry.HasChanged(reference));
        var snapshot = (object?[])old.Clone();
        foreach (var index in newer - kept)
        {
            snapshot[index] = fresh.ToSnapshot(index);
            table.Columns[index].Map.Access.Set(entity, table.Columns[index].FromSnapshot(snapshot[index]));
        }

        foreach (var reference in moved)
        {
            reference.Access.Unload(entity, reference.HoldsKey ? Keys.Values(reference.ForeignKey.Columns, entity) : null);
            entry.Know(reference, null);
        }

        tracker.Set(entry, entry.State with { Snapshot = snapshot });
    }
}
