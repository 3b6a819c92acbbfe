using Rowan.Core.Execution;

namespace Rowan.Core.Writes;

/// <summary><c>SaveChanges</c>: detect, order, send, and only then change the entities and what is known of them.</summary>
internal static class Saving
{
    /// <summary>Returns the number of rows written.</summary>
    public static async ValueTask<int> Save(WriteCall call, bool onlyMarked)
    {
        var detector = new ChangeDetector(call);
        detector.IncludeTracked(onlyMarked);
        var changes = await detector.Detect(followChildren: !onlyMarked).ConfigureAwait(false);
        if (changes.Count > 0) await call.Send(WriteOrder.Sort(changes)).ConfigureAwait(false);
        if (Recording.Current is null) Accept(call, detector, onlyMarked);
        return changes.Count;
    }

    private static void Accept(WriteCall call, ChangeDetector detector, bool onlyMarked)
    {
        var (tracker, outcome, found) = (call.Tracker!, new Outcome(call), detector.Found);
        var fixup = new Fixup(tracker, outcome);
        fixup.NoteLinks(detector.Links);

        // Deletes come first, since a new row may have the key of one.
        foreach (var (entry, change, _) in found)
        {
            if (change.Action == RowAction.Delete) tracker.Forget(entry);
        }

        foreach (var (entry, change, _) in found)
        {
            if (change.MetRow && change.Action != RowAction.Delete) AcceptRow(tracker, outcome, entry, change);
        }

        // References are set once every key is, since rows may refer to each other.
        foreach (var (entry, change, before) in found)
        {
            if (!change.MetRow) continue;
            if (change.Action != RowAction.Delete) outcome.SetReferences(change.Row, entry.Entity);
            fixup.Note(change, before);
        }

        foreach (var (entry, change, _) in found)
        {
            if (entry.State.Status != Status.Untracked) Settle(tracker, entry, change.Action == RowAction.Insert, onlyMarked);
        }

        fixup.Apply();
    }

    private static void AcceptRow(ChangeTracker tracker, Outcome outcome, Entry entry, RowChange change)
    {
        var (row, table) = (change.Row, change.Table);
        outcome.SetMembers(row, row.Filled, inPlace: true);
        var snapshot = row.ToSnapshot();
        if (change.Action == RowAction.Insert) tracker.Forget(tracker.Find(table, snapshot));
        tracker.SetWritten(entry, table.Key.IsEmpty ? default : new(Status.Stored, snapshot) { Related = entry.State.Related });
    }

    /// <summary>Clears the entry's mark, and takes what its navigations hold now for what the database has.</summary>
    private static void Settle(ChangeTracker tracker, Entry entry, bool isNew, bool onlyMarked)
    {
        if (entry.State.Mark != Mark.None) tracker.SetWritten(entry, entry.State with { Mark = Mark.None });
        foreach (var navigation in onlyMarked ? entry.Table.References : entry.Table.Navigations)
        {
            if (navigation.Present(entry.Entity) is not { } present) continue;
            var isKnown = entry.Known(navigation) is { } known ? present.AreSameAs(known) : present.Count == 0 && !isNew && !navigation.IsLazy;
            if (!isKnown) tracker.KnowWritten(entry, navigation, present);
        }
    }
}
