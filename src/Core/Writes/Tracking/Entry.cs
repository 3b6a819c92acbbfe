namespace Rowan.Core.Writes;

/// <summary>An entity in a unit of work.</summary>
internal sealed class Entry(WritableTable table, object entity)
{
    public WritableTable Table => table;

    public object Entity => entity;

    /// <summary>Only <see cref="ChangeTracker.Set"/> changes its status and snapshot, since entries are found by those.</summary>
    public EntryState State { get; set; }

    /// <summary>When it joined, by the tracker's clock. New rows are inserted in that order.</summary>
    public long Joined { get; set; }

    /// <summary>When its row was last read or written. A result that was opened earlier has older values.</summary>
    public long AsOf { get; set; }

    /// <summary>Whether the next save would write its row.</summary>
    public bool IsDirty => State.Status switch
    {
        Status.Added or Status.Removed => true,
        Status.Stored => State.Mark != Mark.None || HasChanges,
        _ => false,
    };

    public bool HasChanges =>
        !new RowValues(table, entity).Differences(State.Snapshot!, table.Insertable).IsEmpty || Array.Exists(table.References, HasChanged);

    /// <summary>The same knowledge about a clone of the entity.</summary>
    public Entry For(object clone) => new(table, clone) { State = State };

    /// <summary>The entities that the database is known to have behind a navigation; null if it was never loaded.</summary>
    public IReadOnlyCollection<object>? Known(NavigationMap navigation) => State.Related?.GetValueOrDefault(navigation);

    public void Know(NavigationMap navigation, IReadOnlyCollection<object>? related)
    {
        var known = State.Related ?? [];
        State = State with { Related = related is null ? known.Remove(navigation) : known.SetItem(navigation, related) };
    }

    /// <summary>Takes what a navigation holds now for what the database has.</summary>
    public void Settle(NavigationMap navigation)
    {
        var present = navigation.Present(entity);
        if (present is not [] || navigation.IsLazy || Known(navigation) is not null) Know(navigation, present);
    }

    /// <summary>For an entity that was read elsewhere: what it holds is stored already, but for children that have no key yet.</summary>
    public void TakeRelationsAsStored()
    {
        foreach (var navigation in table.Navigations)
        {
            var present = navigation.Present(entity);
            if (!navigation.IsOnDependent) present?.RemoveAll(navigation.Target.HasUnsetKey);
            Know(navigation, present);
        }
    }

    /// <summary>Whether the user has pointed a reference somewhere else.</summary>
    public bool HasChanged(NavigationMap reference)
    {
        if (References.BorrowedKey(reference, entity) is not null) return true;
        if (reference.IsSilent(entity)) return false;
        var present = reference.Access.Reference(entity);
        return Known(reference) is { } known ? present != known.FirstOrDefault() : reference.IsLazy || present is not null;
    }
}
