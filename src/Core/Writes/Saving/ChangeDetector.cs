using Rowan.Core.Mapping;

namespace Rowan.Core.Writes;

/// <summary>Works out what a save must write: it compares entities with their snapshots, and follows navigations to new ones. It changes none.</summary>
internal sealed class ChangeDetector
{
    private readonly WriteCall _call;
    private readonly ChangeTracker _tracker;
    private readonly References _references;
    private readonly OrderedDictionary<object, Finding> _found = new(ReferenceEqualityComparer.Instance);
    private readonly HashSet<object> _storedElsewhere = new(ReferenceEqualityComparer.Instance);
    private readonly List<(NavigationMap Navigation, object Parent, object Child)> _departures = [];

    /// <param name="call">For its tracker, and the look-ups of untracked entities.</param>
    public ChangeDetector(WriteCall call)
    {
        (_call, _tracker) = (call, call.Tracker!);
        _references = new(call, InsertOf);
        Links = new(call);
    }

    /// <summary>Every entity that the save looked at.</summary>
    public OrderedDictionary<object, Finding>.ValueCollection Found => _found.Values;

    public Links Links { get; }

    public void IncludeTracked(bool onlyMarked)
    {
        var entries = _tracker.Entries;
        _found.EnsureCapacity(entries.Count);
        foreach (var entry in entries)
        {
            if (entry.State.Status != Status.Dropped && (!onlyMarked || entry.State.Mark != Mark.None)) _found.Add(entry.Entity, Finding.Of(entry));
        }
    }

    /// <summary>The changes to send, in no order yet.</summary>
    public async ValueTask<List<RowChange>> Detect(bool followChildren)
    {
        // The list grows as navigations lead to new entities.
        for (var i = 0; i < _found.Count; i++)
        {
            var (entry, change, _) = _found.GetAt(i).Value;
            if (change.Action != RowAction.Delete && entry.Table.References.Length > 0)
            {
                await _references.Follow(change, entry).ConfigureAwait(false);
                if (followChildren) Displace(entry);
            }

            if (!followChildren) continue;
            foreach (var navigation in entry.Table.Children) await FollowChildren(entry, change, navigation).ConfigureAwait(false);
        }

        foreach (var (navigation, parent, child) in _departures) await Orphan(navigation, parent, child).ConfigureAwait(false);

        var changes = new List<RowChange>();
        foreach (var (entry, change, _) in _found.Values)
        {
            if (change.Action != RowAction.Update || HasColumnsToWrite(entry, change)) changes.Add(change);
        }

        if (followChildren && changes.Exists(change => change.Action == RowAction.Delete)) await UnlinkDeleted().ConfigureAwait(false);
        changes.AddRange(Links.Changes);
        changes.ForEach(change => change.Table.RequireWritable());
        return changes;
    }

    private static bool HasColumnsToWrite(Entry entry, RowChange update)
    {
        var table = entry.Table;
        var changed = update.Row.Differences(entry.State.Snapshot!, table.Updatable | table.Key);
        if (changed.Overlaps(table.Key)) throw WriteErrors.KeyChanged(table);
        update.Columns |= entry.State.Mark == Mark.WholeRow ? table.Updatable : changed;
        return !update.Columns.IsEmpty;
    }

    private RowChange Include(Entry entry)
    {
        if (!_found.TryGetValue(entry.Entity, out var finding)) _found.Add(entry.Entity, finding = Finding.Of(entry));
        return finding.Change;
    }

    private Entry? EntryOf(object entity) => _found.TryGetValue(entity, out var known) ? known.Entry : _tracker.Find(entity);

    /// <summary>The insert of an entity that something refers to, or null if it has a row. One that was read elsewhere is left untracked.</summary>
    private async ValueTask<RowChange?> InsertOf(NavigationMap navigation, object entity)
    {
        if (EntryOf(entity) is { } entry) return entry.State is { Snapshot: null, Status: not Status.Dropped } ? Include(entry) : null;
        if (_storedElsewhere.Contains(entity)) return null;

        var row = new RowValues(await _call.Table(navigation.Target.ClrType).ConfigureAwait(false), entity);
        var key = row.Table.Key.IsEmpty ? ColumnSet.Of(navigation.ForeignKey.PrincipalColumns) : row.Table.Key;
        if (row.LacksKey || !await _call.Try(RowChange.Read(row, key)).ConfigureAwait(false)) return Include(new(row.Table, entity));
        _storedElsewhere.Add(entity);
        return null;
    }

    private async ValueTask FollowChildren(Entry entry, RowChange parent, NavigationMap navigation)
    {
        var known = entry.Known(navigation) ?? [];
        if ((known.Count == 0 && !navigation.Access.Items(entry.Entity).Any()) || navigation.Present(entry.Entity) is not { } present) return;
        if (present.AreSameAs(known)) return;

        if (parent.Action != RowAction.Delete) await Adopt(navigation, parent, present.Without(known)).ConfigureAwait(false);
        foreach (var item in known.Without(present))
        {
            if (navigation.LinkToTarget is null) _departures.Add((navigation, entry.Entity, item));
            else await Links.Remove(navigation, entry.Entity, item).ConfigureAwait(false);
        }
    }

    /// <summary>Ties to a parent the entities that have been put into its navigation, and includes those that must be written for that.</summary>
    private async ValueTask Adopt(NavigationMap navigation, RowChange parent, List<object> arrived)
    {
        var (key, isNew) = (navigation.ForeignKey, parent.Action == RowAction.Insert);
        foreach (var item in arrived)
        {
            if (EntryOf(item)?.State.Status is Status.Removed or Status.Dropped) continue;
            if (navigation.LinkToTarget is not null)
            {
                var target = new LinkEnd(item, await InsertOf(navigation, item).ConfigureAwait(false));
                await Links.Add(navigation, new(parent.Row.Entity!, isNew ? parent : null), target).ConfigureAwait(false);
                continue;
            }

            var child = await ChangeOf(navigation, item).ConfigureAwait(false);
            if (isNew) child.ReferTo(key, parent);
            else child.ReferTo(key, parent.Row.Of(key.PrincipalColumns));
        }
    }

    /// <summary>A row that is deleted takes its links with it, whichever side has loaded them.</summary>
    private async ValueTask UnlinkDeleted()
    {
        foreach (var (entry, change, _) in _found.Values)
        {
            foreach (var navigation in entry.Table.Children)
            {
                if (navigation.LinkToTarget is null) continue;
                foreach (var item in entry.Known(navigation) ?? [])
                {
                    var isGone = change.Action == RowAction.Delete || _found.GetValueOrDefault(item).Change?.Action == RowAction.Delete;
                    if (isGone) await Links.Remove(navigation, entry.Entity, item).ConfigureAwait(false);
                }
            }
        }
    }

    /// <summary>An entity that is pointed at the parent of a one-to-one takes the place of the child that was loaded there.</summary>
    private void Displace(Entry entry)
    {
        foreach (var reference in entry.Table.References)
        {
            if (reference.Inverse is not { IsCollection: false } inverse || !entry.HasChanged(reference)) continue;
            if (reference.Access.Reference(entry.Entity) is { } parent && EntryOf(parent)?.Known(inverse)?.FirstOrDefault() is { } former)
            {
                if (former != entry.Entity) _departures.Add((inverse, parent, former));
            }
        }
    }

    /// <summary>An untracked child is new, unless a row has its key and all its other values: then it was read elsewhere, and only moves.</summary>
    private async ValueTask<RowChange> ChangeOf(NavigationMap navigation, object child)
    {
        if (EntryOf(child) is { } known) return Include(known);

        var table = await _call.Table(navigation.Target.ClrType).ConfigureAwait(false);
        var (entry, stored) = (new Entry(table, child), new RowValues(table, child));
        var foreign = ColumnSet.Of(navigation.ForeignKey.Columns);
        var mayBeStored = !table.Key.IsEmpty && !stored.LacksKey && !foreign.Overlaps(table.Key) && (stored.Unset(foreign) - table.Nullable).IsEmpty;
        if (mayBeStored && await _call.Try(RowChange.Read(stored, table.Key, table.All)).ConfigureAwait(false))
        {
            if (stored.Differences(table.SnapshotOf(child), table.Updatable - foreign).IsEmpty) Attach(entry, stored);
        }

        return Include(entry);
    }

    private static void Attach(Entry entry, RowValues stored)
    {
        entry.State = new(Status.Stored, stored.ToSnapshot());
        entry.TakeRelationsAsStored();
    }

    /// <summary>A child that left its parent and went to no other loses its foreign key, or is deleted if it cannot do without one.</summary>
    private async ValueTask Orphan(NavigationMap navigation, object parent, object child)
    {
        var (key, entry) = (navigation.ForeignKey, EntryOf(child));
        if (entry is null)
        {
            entry = new(await _call.Table(navigation.Target.ClrType).ConfigureAwait(false), child);
            entry.Table.RequireKey($"Taking a row out of {navigation}");
            var stored = new RowValues(entry.Table, child);
            if (!await _call.Try(RowChange.Read(stored, entry.Table.Key)).ConfigureAwait(false)) return;
            Attach(entry, stored);
        }

        if (entry.State.Status != Status.Stored) return;
        var change = Include(entry);
        var hasMoved = change.RefersToNew(key) || !change.Row.Names(key, parent);
        if (!hasMoved && !change.Row.Clear(key)) _found[child] = _found[child] with { Change = RowChange.Delete(change.Row) };
    }
}
