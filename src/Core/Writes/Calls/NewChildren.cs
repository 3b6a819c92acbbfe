using Rowan.Core.Execution;

namespace Rowan.Core.Writes;

/// <summary>The children that a direct write stores after their parents, as a unit of work would, so that none is passed over in silence.</summary>
internal sealed class NewChildren
{
    private readonly List<(RowChange Parent, NavigationMap Navigation, List<object> Children)> _families = [];
    private readonly bool _parentsAreNew;

    /// <summary>An update takes only the children that lack their keys, since its entity may hold any number that were loaded.</summary>
    public NewChildren(ReadOnlySpan<RowChange> parents, bool parentsAreNew)
    {
        _parentsAreNew = parentsAreNew;
        foreach (var parent in parents)
        {
            foreach (var navigation in parent.Table.Children)
            {
                // On an entity that was read, a one-to-one member may hold only what its initialiser put there.
                if (!navigation.HoldsChildren(parent.Row.Entity!) || !(parentsAreNew || navigation.IsCollection || parent.Row.LacksKey)) continue;
                var children = navigation.Present(parent.Row.Entity!)!;
                if (parent.Action == RowAction.Update) children.RemoveAll(child => !navigation.Target.HasUnsetKey(child));
                if (children.Count > 0) _families.Add((parent, navigation, children));
            }
        }
    }

    public bool IsEmpty => _families.Count == 0;

    /// <summary>Leaves out the children that the same call inserts anyway, and points them at their parents.</summary>
    public void Except(Dictionary<object, RowChange> inserts)
    {
        foreach (var (parent, navigation, children) in _families.Where(family => family.Navigation.LinkToTarget is null))
        {
            foreach (var child in children) inserts.GetValueOrDefault(child)?.ReferTo(navigation.ForeignKey, parent);
            children.RemoveAll(inserts.ContainsKey);
        }

        _families.RemoveAll(family => family.Children.Count == 0);
    }

    /// <param name="call">It has a tracker, and the transaction in which the parents were written.</param>
    /// <param name="written">Each parent's change, and its entity or the filled copy of that.</param>
    public async ValueTask Save(WriteCall call, IEnumerable<(RowChange Change, object Entity)> written)
    {
        var (tracker, parents) = (call.Tracker!, written.ToDictionary());
        var detector = new ChangeDetector(call, written: parents.Keys.Select(parent => parent.Row.Entity!));
        foreach (var (parent, navigation, children) in _families)
        {
            if (!_parentsAreNew) await RemoveStored(call, navigation, parents[parent], children).ConfigureAwait(false);
            await detector.Adopt(navigation, RowChange.Update(new(parent.Table, parents[parent]), default), children).ConfigureAwait(false);
        }

        await Saving.Run(call, detector, onlyMarked: false).ConfigureAwait(false);
        foreach (var (parent, navigation, children) in _families)
        {
            if (Recording.Current is not null || tracker.Find(parents[parent]) is not { } entry) continue;
            tracker.KnowWritten(entry, navigation, [.. entry.Known(navigation)?.Without(children) ?? [], .. children]);
        }
    }

    /// <summary>Looks up the children whose keys leave a doubt. A key of 0 mostly means that a child is new, but a row may really have it.</summary>
    private static async ValueTask RemoveStored(WriteCall call, NavigationMap navigation, object parent, List<object> children)
    {
        var table = await call.Table(navigation.Target.ClrType).ConfigureAwait(false);
        var reads = children.Select(child => RowChange.Read(new(table, child), table.Key)).Where(read => MayBeStored(read.Row)).ToList();
        await call.Send(reads).ConfigureAwait(false);
        var stored = reads.Where(read => read.MetRow).Select(read => read.Row.Entity).ToHashSet(ReferenceEqualityComparer.Instance);
        children.RemoveAll(stored.Contains);

        // The far end of a link may be stored and still lack the link.
        bool MayBeStored(RowValues row) => !table.Key.IsEmpty && Recording.Current is null && (navigation.LinkToTarget is not null
            ? row.LacksKey
            : row.Unset(table.Key).IsEmpty || row.Names(navigation.ForeignKey, parent));
    }
}
