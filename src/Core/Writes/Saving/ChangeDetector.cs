using Rowan.Core.Mapping;

namespace Rowan.Core.Writes;

/// <summary>Works out what a save must write: it compares entities with their snapshots, and follows navigations to new ones. It changes none of them.</summary>
internal sealed class ChangeDetector
{
    private readonly WriteCall _call;
    private readonly ChangeTracker _tracker;
    private readonly References _references;
    private readonly OrderedDictionary<object, (Entry Entry, RowChange Change)> _found = new(ReferenceEqualityComparer.Instance);
    private readonly HashSet<object> _storedElsewhere = new(ReferenceEqualityComparer.Instance);
    private readonly List<(NavigationMap Navigation, object Parent, object Child)> _departures = [];
    private readonly Links _links;

    public ChangeDetector(WriteCall call)
    {
        (_call, _tracker) = (call, call.Tracker!);
        _references = new(call, InsertOf);
        _links = new(call);
    }

    /// <summary>Every entity that the save looked at, with what is to be done to it.</summary>
    public IReadOnlyList<(Entry Entry, RowChange Change)> Found => _found.Values;

    public Links Links => _links;

    /// <summary>The changes to send, in no order yet.</summary>
    public async ValueTask<List<RowChange>> Detect(bool onlyMarked)
    {
        foreach (var entry in _tracker.Entries)
        {
            if (entry.State.Status != Status.Dropped && (!onlyMarked || entry.State.Mark != Mark.None)) Include(entry);
        }

        // The list grows as navigations lead to new entities.
        for (var i = 0; i < _found.Count; i++)
        {
            var (entry, change) = _found.GetAt(i).Value;
            if (change.Action != RowAction.Delete) await _references.Follow(change, entry).ConfigureAwait(false);
            for (var n = 0; !onlyMarked && n < entry.Table.Entity.Navigations.Count; n++) await FollowChildren(entry, change, entry.Table.Entity.Navigations[n]).ConfigureAwait(false);
        }

        foreach (var (navigation, parent, child) in _departures) await Orphan(navigation, parent, child).ConfigureAwait(false);

        var changes = new List<RowChange>();
        foreach (var (entry, change) in _found.Values)
        {
            if (change.Action != RowAction.Update || HasColumnsToWrite(entry, change)) changes.Add(change);
        }

        changes.AddRange(_links.Changes);
        changes.ForEach(change => change.Table.RequireWritable());
        return changes;
    }

    private static bool HasColumnsToWrite(Entry entry, RowChange update)
    {
        var table = entry.Table;
        var changed = update.Row.Differences(entry.State.Snapshot!, table.Updatable | table.Key);
        if (!(changed & table.Key).IsEmpty) throw WriteErrors.KeyChanged(table);
        update.Columns |= entry.State.Mark == Mark.WholeRow ? table.Updatable : changed;
        return !update.Columns.IsEmpty;
    }

    private RowChange Include(Entry entry)
    {
        if (_found.TryGetValue(entry.Entity, out var known)) return known.Change;
        var row = new RowValues(entry.Table, entry.Entity).FoundBy(entry.State.Snapshot);
        var change = entry.State.Status switch
        {
            Status.Removed => RowChange.Delete(row),
            Status.Stored => RowChange.Update(row, default),
            _ => RowChange.Insert(row),
        };
        _found[entry.Entity] = (entry, change);
        return change;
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
        if (navigation.IsOnDependent || navigation.Present(entry.Entity) is not { } present) return;
        var known = entry.Known(navigation) ?? [];
        var isRemoved = parent.Action == RowAction.Delete;
        if (!isRemoved && present.SequenceEqual(known, ReferenceEqualityComparer.Instance)) return;

        var arrived = isRemoved ? [] : present.Without(known).FindAll(child => EntryOf(child)?.State.Status is not (Status.Removed or Status.Dropped));
        if (navigation.LinkToTarget is null)
        {
            foreach (var child in arrived) Adopt(await ChangeOf(navigation, child).ConfigureAwait(false), navigation.ForeignKey, parent);
            _departures.AddRange(known.Without(present).Select(child => (navigation, entry.Entity, child)));
            return;
        }

        var source = new LinkEnd(entry.Entity, parent.Action == RowAction.Insert ? parent : null);
        foreach (var target in arrived) await _links.Add(navigation, source, new(target, await InsertOf(navigation, target).ConfigureAwait(false))).ConfigureAwait(false);
        foreach (var target in known.Without(present.Where(item => !isRemoved && EntryOf(item)?.State.Status != Status.Removed)))
        {
            await _links.Remove(navigation, entry.Entity, target).ConfigureAwait(false);
        }
    }

    private static void Adopt(RowChange child, ForeignKey key, RowChange parent)
    {
        if (parent.Action == RowAction.Insert)
        {
            child.ReferTo(key, parent);
            return;
        }

        child.Release(key);
        child.Row.Fill(key, parent.Row.Of(key.PrincipalColumns));
    }

    /// <summary>An untracked child is new, unless a row has its key and all its other values: then it was read elsewhere, and only moves.</summary>
    private async ValueTask<RowChange> ChangeOf(NavigationMap navigation, object child)
    {
        if (EntryOf(child) is { } known) return Include(known);
        var table = await _call.Table(navigation.Target.ClrType).ConfigureAwait(false);
        var (entry, stored) = (new Entry(table, child), new RowValues(table, child));
        var foreign = ColumnSet.Of(navigation.ForeignKey.Columns);
        var mayBeStored = !table.Key.IsEmpty && !stored.LacksKey && (foreign & table.Key).IsEmpty && table[stored.Unset(foreign)].All(column => column.IsNullable);
        var values = stored.ToSnapshot(table.All);
        if (mayBeStored && await _call.Try(RowChange.Read(stored, table.Key, table.All)).ConfigureAwait(false) && stored.Differences(values, table.Updatable - foreign).IsEmpty)
        {
            Attach(entry, stored);
        }

        return Include(entry);
    }

    private static void Attach(Entry entry, RowValues stored)
    {
        entry.State = new(Status.Stored, stored.ToSnapshot(entry.Table.All));
        Marks.TakeRelationsAsStored(entry);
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
        var hasMoved = change.Principals?.Exists(principal => principal.Key == key) == true || !change.Row.Names(key, parent);
        if (!hasMoved && !change.Row.Clear(key)) _found[child] = (entry, RowChange.Delete(change.Row));
    }
}
