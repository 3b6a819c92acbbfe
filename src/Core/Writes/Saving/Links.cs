using System.Runtime.CompilerServices;
using Rowan.Core.Mapping;

namespace Rowan.Core.Writes;

/// <summary>The rows of link tables that a save adds and removes. A link that was changed from both of its sides is written once.</summary>
internal sealed class Links(WriteCall call)
{
    private readonly OrderedDictionary<Link, RowChange> _changes = [];

    public IEnumerable<RowChange> Changes => _changes.Values;

    /// <summary>Each link as both of its ends see it, and whether it is added.</summary>
    public IEnumerable<(NavigationMap Navigation, object Owner, object Item, bool IsAdded)> Ends =>
        from pair in _changes
        from link in pair.Key.Navigation.Inverse is { } inverse ? [pair.Key, new(inverse, pair.Key.Target, pair.Key.Source)] : new[] { pair.Key }
        select (link.Navigation, link.Source, link.Target, pair.Value.Action == RowAction.Insert);

    /// <summary>The link's other columns get their defaults. It may be there already, if the collection was not loaded in full.</summary>
    public async ValueTask Add(NavigationMap navigation, LinkEnd source, LinkEnd target)
    {
        if (await RowFor(new(navigation, source.Entity, target.Entity)).ConfigureAwait(false) is not { } row) return;
        var insert = RowChange.Insert(row, OnConflict.Skip, on: row.Table.UniqueKeys.FirstOrDefault(key => key == row.Filled));
        insert.Columns = row.Filled;
        if (source.Insert is not null) insert.ReferTo(navigation.ForeignKey, source.Insert);
        if (target.Insert is not null) insert.ReferTo(navigation.LinkToTarget!, target.Insert);
        _changes[new(navigation, source.Entity, target.Entity)] = insert;
    }

    public async ValueTask Remove(NavigationMap navigation, object source, object target)
    {
        if (await RowFor(new(navigation, source, target)).ConfigureAwait(false) is not { } row) return;
        _changes[new(navigation, source, target)] = new(row, RowAction.Delete) { Match = row.Filled, MayMiss = true };
    }

    private async ValueTask<RowValues?> RowFor(Link link)
    {
        var (navigation, source, target) = link;
        if (navigation.Inverse is { } inverse && _changes.ContainsKey(new(inverse, target, source))) return null;
        var row = new RowValues(await call.Table(navigation.ForeignKey.Dependent.ClrType).ConfigureAwait(false), null);
        row.Fill(navigation.ForeignKey, Keys.Values(navigation.ForeignKey.PrincipalColumns, source));
        row.Fill(navigation.LinkToTarget!, Keys.Values(navigation.LinkToTarget!.PrincipalColumns, target));
        return row;
    }

    // Entities are told apart by identity, whatever their own Equals says.
    private readonly record struct Link(NavigationMap Navigation, object Source, object Target)
    {
        public bool Equals(Link other) => Navigation == other.Navigation && Source == other.Source && Target == other.Target;

        public override int GetHashCode() => HashCode.Combine(Navigation, RuntimeHelpers.GetHashCode(Source), RuntimeHelpers.GetHashCode(Target));
    }
}

/// <summary>An entity at one end of a link, and its insert if it is new.</summary>
internal readonly record struct LinkEnd(object Entity, RowChange? Insert);
