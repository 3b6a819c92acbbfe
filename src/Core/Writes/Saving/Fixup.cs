namespace Rowan.Core.Writes;

/// <summary>After a save, makes the collections that are loaded show the rows that came and went.</summary>
internal sealed class Fixup(ChangeTracker tracker, Outcome outcome)
{
    private readonly Dictionary<(Entry Owner, NavigationMap Navigation), (List<object> Came, List<object> Went)> _moves = [];

    /// <summary>Notes a written row's way from one parent to another, be either of them none.</summary>
    public void Note(RowChange change, object?[]? before)
    {
        var (table, row) = (change.Table, change.Row);
        foreach (var key in table.Entity.ForeignKeys)
        {
            var from = before is null ? null : tracker.PrincipalOf(key, [.. key.Columns.Select(column => table.Columns[column.Index].FromSnapshot(before[column.Index]))]);
            var to = change.Action == RowAction.Delete ? null : tracker.PrincipalOf(key, row.Of(key.Columns));
            if (from == to) continue;
            foreach (var navigation in key.Principal.Navigations.Where(n => n is { IsOnDependent: false, LinkToTarget: null } && n.ForeignKey == key))
            {
                Note(navigation, from, row.Entity!, came: false);
                Note(navigation, to, row.Entity!, came: true);
            }
        }
    }

    public void Note(NavigationMap navigation, Entry? owner, object item, bool came)
    {
        if (owner is null) return;
        if (!_moves.TryGetValue((owner, navigation), out var moves)) _moves[(owner, navigation)] = moves = ([], []);
        (came ? moves.Came : moves.Went).Add(item);
    }

    public void Apply()
    {
        foreach (var ((owner, navigation), (came, went)) in _moves)
        {
            // A collection that was never loaded gets nothing, since a few of its rows would pass for all of them.
            if (owner.Known(navigation) is not { } known || navigation.Present(owner.Entity) is not { } present) continue;
            if (!navigation.IsCollection && navigation.Source.IsRecord) came.Clear();
            var items = present.Concat(came).Without(went);
            if (!items.SequenceEqual(present, ReferenceEqualityComparer.Instance)) outcome.SetItems(navigation, owner.Entity, items);
            tracker.SetWritten(owner, owner.State);
            owner.Know(navigation, known.Concat(came).Without(went));
        }
    }
}
