using Rowan.Core.Execution;
using Rowan.Core.Mapping;
using Rowan.Core.Materialization;
using Rowan.Core.Schema;

namespace Rowan.Core.Writes;

/// <summary>The entities of a unit of work, one for each row. It holds them all, so that no change is lost to the collector.</summary>
internal sealed class ChangeTracker(Storage storage, Session session)
{
    private readonly Dictionary<object, Entry> _entries = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<RowKey, Entry> _byKey = [];
    private long _clock;

    /// <summary>A copy, in the order in which they joined.</summary>
    public List<Entry> Entries
    {
        get
        {
            List<Entry> entries = [.. _entries.Values];
            entries.Sort((left, right) => left.Joined.CompareTo(right.Joined));
            return entries;
        }
    }

    public Entry? Find(object entity) => _entries.GetValueOrDefault(entity);

    /// <summary>The entry of a row, given its stored values.</summary>
    public Entry? Find(WritableTable table, object?[] snapshot) => RowKey.Of(table, snapshot) is { } key ? _byKey.GetValueOrDefault(key) : null;

    /// <summary>The tracked entity that a foreign key names, if it refers to the primary key.</summary>
    public Entry? PrincipalOf(ForeignKey key, object?[] values)
    {
        if (storage.Writable.Known(key.Principal) is not { } table || ColumnSet.Of(key.PrincipalColumns) != table.Key) return null;
        var row = new RowValues(table, null);
        for (var i = 0; i < values.Length; i++) row.Fill(key.PrincipalColumns[i].Index, values[i]);
        return Find(table, row.ToSnapshot(table.Key));
    }

    /// <summary>The tracker for one result. Ask just before it is opened.</summary>
    public IEntityTracker ForResult() => new Reader(this, storage.Writable, ++_clock);

    public void Set(Entry entry, EntryState state)
    {
        var old = KeyOf(entry);
        if (entry.Joined == 0) entry.Joined = ++_clock;
        entry.State = state;
        var key = KeyOf(entry);
        if (old is { } held && _byKey.GetValueOrDefault(held) == entry)
        {
            if (old == key) return;
            _byKey.Remove(held);
        }

        if (state.Status == Status.Untracked) _entries.Remove(entry.Entity);
        else _entries[entry.Entity] = entry;
        if (key is not null) _byKey[key.Value] = entry;
    }

    /// <summary>Sets the state that a write has brought about, which a rollback takes back.</summary>
    public void SetWritten(Entry entry, EntryState state)
    {
        if (session.Transactions.IsOpen) Remember(entry, entry.State);
        entry.AsOf = ++_clock;
        Set(entry, state);
    }

    /// <summary>Notes what a write has left behind a navigation, which a rollback takes back.</summary>
    public void KnowWritten(Entry entry, NavigationMap navigation, IReadOnlyCollection<object> related)
    {
        SetWritten(entry, entry.State);
        entry.Know(navigation, related);
    }

    /// <summary>Notes that one entity has been written or reloaded, and now stands for its row.</summary>
    /// <param name="row">What the database has.</param>
    /// <param name="entity">The row's entity, or the copy that took its place.</param>
    /// <param name="isNew">Whether the row was inserted, so that no other row refers to it yet.</param>
    public Entry? Accept(RowValues row, object entity, bool isNew)
    {
        var (table, snapshot) = (row.Table, row.ToSnapshot());
        if (entity != row.Entity || table.Key.IsEmpty) Forget(Find(row.Entity!));
        if (table.Key.IsEmpty) return null;
        if (Find(table, snapshot) is { } other && other.Entity != entity)
        {
            if (!isNew && table.Immutable.IsEmpty && Find(entity) is null)
            {
                Refresh.Merge(this, other, row, ++_clock);
                return null;
            }

            Forget(other);
        }

        var entry = Find(entity) ?? new(table, entity);
        var isAttached = entry.State.Snapshot is null && !isNew;
        SetWritten(entry, new(Status.Stored, snapshot) { Related = entry.State.Related });
        if (isAttached) entry.TakeRelationsAsStored();
        foreach (var reference in table.References) entry.Settle(reference);
        return entry;
    }

    public void Forget(Entry? entry)
    {
        if (entry is not null) SetWritten(entry, default);
    }

    private void Remember(Entry entry, EntryState state) => session.Transactions.OnRollback(() => Set(entry, state));

    private static RowKey? KeyOf(Entry entry) => entry.State.Snapshot is { } snapshot ? RowKey.Of(entry.Table, snapshot) : null;

    /// <summary>A row's identity. One with a null in its key has none.</summary>
    private readonly record struct RowKey(WritableTable Table, object Value)
    {
        public static RowKey? Of(WritableTable table, object?[] snapshot)
        {
            var key = table.Entity.Key;
            if (key.Count == 1) return snapshot[key[0].Index] is { } value ? new(table, value) : null;
            var values = Keys.Pick(key, snapshot);
            return values.Length == 0 || values.Contains(null) ? null : new(table, values);
        }

        public bool Equals(RowKey other) => Table == other.Table && Keys.Comparer.Equals(Value, other.Value);

        public override int GetHashCode() => HashCode.Combine(Table, Keys.Comparer.GetHashCode(Value));
    }

    private sealed class Reader(ChangeTracker tracker, WritableTables tables, long opened) : IEntityTracker
    {
        private WritableTable? _latest;

        public object Track(StoredTable stored, object entity)
        {
            var table = ReferenceEquals(_latest?.Stored, stored) ? _latest! : _latest = tables.Of(stored);
            var snapshot = table.SnapshotOf(entity);
            if (tracker.Find(table, snapshot) is { } known)
            {
                // A stream that was opened before the entity's last write would put older values back.
                if (known.AsOf >= opened) return known.Entity;
                var row = new RowValues(table, entity);
                if (!Refresh.NeedsNewObject(known, row))
                {
                    Refresh.Merge(tracker, known, row, opened);
                    return known.Entity;
                }

                tracker.Set(known, default);
            }

            tracker.Set(new(table, entity) { AsOf = opened }, new(Status.Stored, snapshot));
            return entity;
        }

        public IReadOnlyCollection<object> Loaded(NavigationMap navigation, object entity, IReadOnlyCollection<object> related)
        {
            var entry = tracker.Find(entity);
            var known = entry?.Known(navigation) ?? [];
            entry?.Know(navigation, related);
            return known;
        }
    }
}
