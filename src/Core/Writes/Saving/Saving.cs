using Rowan.Core.Execution;

namespace Rowan.Core.Writes;

/// <summary><c>SaveChanges</c>: detect, order, send, and only then change the entities and what is known of them.</summary>
internal static class Saving
{
    /// <summary>Returns the number of rows written.</summary>
    public static async ValueTask<int> Save(WriteCall call, bool onlyMarked)
    {
        var detector = new ChangeDetector(call);
        var changes = await detector.Detect(onlyMarked).ConfigureAwait(false);
        if (changes.Count > 0) await call.Send(WriteOrder.Sort(changes)).ConfigureAwait(false);
        if (Recording.Current is null) Accept(call, detector, onlyMarked);
        return changes.Count;
    }

    private static void Accept(WriteCall call, ChangeDetector detector, bool onlyMarked)
    {
        var (tracker, outcome) = (call.Tracker!, new Outcome(call));
        var written = detector.Found.Where(found => found.Change.MetRow).OrderBy(found => found.Change.Action)
            .Select(found => (found.Entry, found.Change, Before: found.Entry.State.Snapshot)).ToList();
        foreach (var (entry, change, _) in written)
        {
            var (row, stays) = (change.Row, change.Action != RowAction.Delete && !change.Table.Key.IsEmpty);
            if (change.Action != RowAction.Delete) outcome.SetMembers(row, row.Filled, inPlace: true);
            var snapshot = row.ToSnapshot(row.Table.All);
            if (change.Action == RowAction.Insert) tracker.Forget(tracker.Find(row.Table, snapshot));
            tracker.SetWritten(entry, stays ? new(Status.Stored, snapshot) { Related = entry.State.Related } : default);
        }

        // References are set once every key is, since rows may refer to each other.
        var fixup = new Fixup(tracker, outcome);
        foreach (var (entry, change, before) in written)
        {
            if (change.Action != RowAction.Delete) outcome.SetReferences(change.Row, entry.Entity);
            fixup.Note(change, before);
        }

        foreach (var (navigation, owner, item, isAdded) in detector.Links.Ends) fixup.Note(navigation, tracker.Find(owner), item, isAdded);
        foreach (var (entry, change) in detector.Found)
        {
            if (tracker.Find(entry.Entity) == entry) Settle(tracker, entry, change.Action == RowAction.Insert, onlyMarked);
        }

        fixup.Apply();
    }

    private static void Settle(ChangeTracker tracker, Entry entry, bool isNew, bool onlyMarked)
    {
        if (entry.State.Mark != Mark.None) tracker.SetWritten(entry, entry.State with { Mark = Mark.None });
        foreach (var navigation in entry.Table.Entity.Navigations)
        {
            if ((onlyMarked && !navigation.IsOnDependent) || navigation.Present(entry.Entity) is not { } present) continue;
            var known = entry.Known(navigation);
            if (known is null ? present.Count == 0 && !isNew && !navigation.IsLazy : present.SequenceEqual(known, ReferenceEqualityComparer.Instance)) continue;
            tracker.SetWritten(entry, entry.State);
            entry.Know(navigation, present);
        }
    }
}
