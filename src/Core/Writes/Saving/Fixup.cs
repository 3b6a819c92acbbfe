using Rowan.Core.Mapping;

namespace Rowan.Core.Writes;

/// <summary>After a save, makes the collections that are loaded show the rows that came and went.</summary>
internal sealed class Fixup(ChangeTracker tracker, Outcome outcome)
{
    private readonly Dictionary<(Entry Owner, NavigationMap Navigation), (List<object> Came, List<object> Went)> _moves = [];

    /// <summary>Notes a written row's way from one parent to another, be either of them none.</summary>
    public void Note(RowChange change, object?[]? before)
    {
        var keys = change.Table.Entity.ForeignKeys;
        for (var i = 0; i < keys.Count; i++)
        {
            if (change.Action != RowAction.Update || change.Columns.Overlaps(ColumnSet.Of(keys[i].Columns))) Note(change, before, keys[i]);
        }
    }

    /// <summary>Notes the links that collections asked for. A tracked entity that stood for a deleted one goes with it.</summary>
    public void NoteLinks(Links links)
    {
        foreach (var (navigation, owner, item, isAdded) in links.Ends) Note(navigation, tracker.Find(owner), item, isAdded);
        foreach (var change in links.Changes.Where(change => change.Action == RowAction.Delete))
        {
            if (tracker.Find(change.Table, change.Row.ToSnapshot()) is not { State.Status: Status.Stored } link) continue;
            Note(RowChange.Delete(new(link.Table, link.Entity)), link.State.Snapshot);
            tracker.Forget(link);
        }
    }

    public void Apply()
    {
        foreach (var ((owner, navigation), (came, went)) in _moves)
        {
            // A collection that was never loaded gets nothing, since a few of its rows would pass for all of them.
            if (owner.Known(navigation) is not { } known || navigation.Present(owner.Entity) is not { } present) continue;
            if (!navigation.IsCollection && navigation.Source.IsRecord) came.Clear();

            var gone = went.Without(came);
            var items = present.Concat(came).Without(gone);
            if (!items.AreSameAs(present)) outcome.SetItems(navigation, owner.Entity, items);
            tracker.KnowWritten(owner, navigation, known.Concat(came).Without(gone));
        }
    }

    private void Note(RowChange change, object?[]? before, ForeignKey key)
    {
        var (table, row) = (change.Table, change.Row);
        var from = before is null ? null : tracker.PrincipalOf(key, [.. key.Columns.Select(c => table.Columns[c.Index].FromSnapshot(before[c.Index]))]);
        var to = change.Action == RowAction.Delete ? null : tracker.PrincipalOf(key, row.Of(key.Columns));
        if (from == to) return;

        foreach (var navigation in (from ?? to)!.Table.Children)
        {
            if (navigation.ForeignKey != key) continue;

            // A row of a link table stands for the entity at its other end.
            var item = navigation.LinkToTarget is { } link ? tracker.PrincipalOf(link, row.Of(link.Columns))?.Entity : row.Entity;
            if (item is null) continue;
            Note(navigation, from, item, came: false);
            Note(navigation, to, item, came: true);
        }
    }

    private void Note(NavigationMap navigation, Entry? owner, object item, bool came)
    {
        if (owner is null) return;
        if (!_moves.TryGetValue((owner, navigation), out var moves)) _moves[(owner, navigation)] = moves = ([], []);
        (came ? moves.Came : moves.Went).Add(item);
    }
}
