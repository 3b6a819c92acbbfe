using Rowan.Core.Schema;

namespace Rowan.Core.Mapping;

/// <summary>Gives every navigation of the new classes its foreign key, the surest cases first, so that each narrows the choice for the rest.</summary>
internal sealed class RelationshipMapper(Drafts drafts, ForeignKeyFinder finder, LiveSchema? schema)
{
    // Keys whose principal side is spoken for, which no other navigation may take by convention.
    private readonly HashSet<ForeignKey> _taken = [];

    private IEnumerable<NavigationDraft> Unsettled => drafts.New.SelectMany(d => d.Navigations).Where(n => n.Key is null);

    public void MapAll()
    {
        var configured = drafts.New.SelectMany(d => d.Settings.Relationships.Select(r => (Owner: d.Entity, Settings: r))).ToList();
        foreach (var (owner, settings) in configured.Where(r => !r.Settings.IsManyToMany).OrderByDescending(r => r.Settings.NamesKey))
        {
            MapConfigured(owner, settings);
        }

        // Twice, because a reference that is left alone after the first round can take the one key that is left.
        for (var round = 0; round < 2; round++)
        {
            foreach (var reference in Unsettled.Where(n => !n.IsCollection)) Settle(reference, finder.Behind(reference), isOnDependent: true);
        }

        foreach (var (owner, settings) in configured.Where(r => r.Settings.IsManyToMany).OrderByDescending(r => r.Settings.Link is not null))
        {
            MapManyToMany(owner, settings);
        }

        foreach (var collection in Unsettled.Where(n => n.IsCollection).ToList()) MapCollection(collection);
        foreach (var reference in Unsettled) MapLeftoverReference(reference);
        finder.AddAllDeclared();
    }

    private void MapConfigured(EntityMap owner, RelationshipSettings settings)
    {
        var related = drafts[settings.Related];
        var (forward, inverse) = (Named(owner, settings.Navigation, related), Named(related, settings.Inverse, owner));
        var ownerHoldsKey = settings.OwnerHoldsKey;
        var key = forward?.Key ?? inverse?.Key;
        if (key is not null && !settings.NamesKey)
        {
            ownerHoldsKey = forward?.Key is null ? !inverse!.IsOnDependent : forward.IsOnDependent;
        }
        else if (settings is { IsOneToOne: true, OwnerHoldsKey: true, NamesKey: false, PrincipalMembers: null }
            && owner != related && Existing(owner, related, forward) is null)
        {
            // Nothing says which side of this one-to-one holds the key, and the owner shows no sign of it.
            key = Existing(related, owner, inverse);
            ownerHoldsKey = key is null;
        }

        if (key is null || settings.NamesKey) key = ownerHoldsKey ? KeyFor(owner, related, forward, settings) : KeyFor(related, owner, inverse, settings);
        Settle(forward, key, ownerHoldsKey);
        Settle(inverse, key, !ownerHoldsKey);
        if (settings.NamesInverse || !ownerHoldsKey) _taken.Add(key);
    }

    private ForeignKey? Existing(EntityMap dependent, EntityMap principal, NavigationDraft? reference) =>
        reference is not null ? finder.Behind(reference) : finder.Between(dependent, principal) is [var only] ? only : null;

    private ForeignKey KeyFor(EntityMap dependent, EntityMap principal, NavigationDraft? reference, RelationshipSettings settings)
    {
        if (settings.NamesKey) return finder.Configured(dependent, principal, reference, settings);
        if (reference is not null) return finder.Behind(reference, settings.PrincipalMembers) ?? finder.HeldBy(reference, settings.PrincipalMembers);
        var keys = finder.Between(dependent, principal, settings.PrincipalMembers);
        return Single(keys, $"The relationship of {dependent} to {principal}", dependent, principal);
    }

    private void MapManyToMany(EntityMap owner, RelationshipSettings settings)
    {
        var related = drafts[settings.Related];
        var (forward, inverse) = (Named(owner, settings.Navigation, related), Named(related, settings.Inverse, owner));
        var who = forward?.ToString() ?? $"The relationship of {owner} to {related}";
        if (settings.Link is null)
        {
            if (forward?.Key is not null) return;
            throw new MappingException($"{who} is many-to-many, but has no link table. Add Through<T>() with the class of that table.");
        }

        var link = drafts[settings.Link];
        if (owner == related && settings.KeyMembers is null)
        {
            throw new MappingException(
                $"{who} links {owner} to itself, so say which key of {link} is which: Through<{link}>(l => l.FromId, l => l.ToId).");
        }

        var (toOwner, toRelated) = (LinkKey(settings.KeyMembers, owner), LinkKey(settings.LinkToRelated, related));
        if (link.Key.Count == 0 && drafts.Of(link) is { Settings.Key: null }) link.Key = [.. toOwner.Columns.Union(toRelated.Columns)];
        Settle(forward, toOwner, isOnDependent: false, toRelated);
        Settle(inverse, toRelated, isOnDependent: false, toOwner);

        ForeignKey LinkKey(string[]? members, EntityMap side) =>
            members is null ? Single(KeysBetween(link, side), who, link, side) : finder.OnMembers(link, members, side);
    }

    private void MapCollection(NavigationDraft collection)
    {
        var (principal, dependent) = (collection.Source, drafts[collection.Target]);
        var keys = KeysBetween(dependent, principal);
        if (keys.Count == 0 && schema is not null && InferredLinks.For(collection, drafts, schema) is var (toSource, toTarget))
        {
            Settle(collection, toSource, isOnDependent: false, toTarget);
            return;
        }

        var free = keys.Where(key => !_taken.Contains(key)).ToList();
        if (keys.Count > 0 && free.Count == 0)
        {
            throw new MappingException($"{collection} has no foreign key of its own: "
                + $"the other side of {string.Join(" and ", keys)} is already mapped. Name it in WithMany(…), or Ignore it.");
        }

        if (keys.Count == 0 && drafts.NavigationsOf(dependent).Any(n => n.IsCollection && n.Target == principal.ClrType && n != collection))
        {
            throw new MappingException(
                $"{collection} looks many-to-many. Map it with HasMany(…).WithMany(…).Through<T>(), where T is the class of the link table.");
        }

        Settle(collection, Single(free, collection.ToString(), dependent, principal), isOnDependent: false);
        _taken.Add(collection.Key!);
    }

    // A reference with no key on its own side is the far end of a one-to-one, or else holds its key itself.
    private void MapLeftoverReference(NavigationDraft reference)
    {
        var (source, target) = (reference.Source, drafts[reference.Target]);
        var back = source == target ? [] : finder.Between(target, source).Where(key => !_taken.Contains(key)).ToList();
        if (back.Count > 0)
        {
            Settle(reference, Single(back, reference.ToString(), target, source), isOnDependent: false);
            _taken.Add(reference.Key!);
        }
        else if (source != target && UnsettledReferences(target, source) is [var other, ..])
        {
            throw new MappingException($"{reference} and {other} lead to each other, and neither class has a foreign key. " +
                $"Add a member such as '{reference.Member.Name}Id' to the one whose table has it, " +
                "or use HasOne(…).WithOne(…).HasForeignKeyColumn(…).");
        }
        else
        {
            Settle(reference, finder.HeldBy(reference), isOnDependent: true);
        }
    }

    // Something needs a key on the dependent's side, so its references that found no member must hold theirs.
    private IReadOnlyList<ForeignKey> KeysBetween(EntityMap dependent, EntityMap principal)
    {
        foreach (var reference in UnsettledReferences(dependent, principal)) Settle(reference, finder.HeldBy(reference), isOnDependent: true);
        return finder.Between(dependent, principal);
    }

    private List<NavigationDraft> UnsettledReferences(EntityMap source, EntityMap target) =>
        [.. drafts.NavigationsOf(source).Where(n => n is { Key: null, IsCollection: false } && n.Target == target.ClrType)];

    private static ForeignKey Single(IReadOnlyList<ForeignKey> keys, string who, EntityMap dependent, EntityMap principal) => keys switch
    {
        [var only] => only,
        [] => throw new MappingException(
            $"{who} needs a foreign key from {dependent} to {principal}, but {dependent} has no member '{Names.Of(principal.ClrType)}Id'" +
            (principal.Key.Count == 0 ? $" or {principal} has no key." : ".") +
            dependent.SuggestMember(Names.Of(principal.ClrType) + "Id") +
            " Name the key with HasForeignKey. If this is a value and no relationship, use AsJson or Ignore on it." +
            (principal.Key.Count == 0 ? $" If {principal} is itself a value, use AsJson on the member that holds it." : "")),
        _ => throw ForeignKeyFinder.Ambiguous(who, keys.Select(key => key.ToString())),
    };

    // A relationship that is inherited may name a member that leads to the base class, which is no side of this one.
    private NavigationDraft? Named(EntityMap source, string? member, EntityMap target)
    {
        if (member is null || drafts.Of(source) is not { } draft) return null;
        var navigation = draft.Navigations.FirstOrDefault(n => n.Member.Name == member) ?? throw new MappingException(
            $"A relationship names {source}.{member}, which is not a navigation: it is ignored, is a column or has no way to be set." +
            Names.Suggest(member, draft.Navigations.Select(n => n.Member.Name)));
        if (navigation.Target == target.ClrType) return navigation;
        return navigation.Target.IsAssignableFrom(target.ClrType)
            ? null
            : throw new MappingException($"{navigation} leads to {Names.Show(navigation.Target)}, but its relationship says {target}. "
                + "Use HasOne for a reference and HasMany for a collection.");
    }

    private static void Settle(NavigationDraft? navigation, ForeignKey? key, bool isOnDependent, ForeignKey? linkToTarget = null)
    {
        if (navigation is null || key is null) return;
        if (navigation.Key is not null && navigation.Key != key)
        {
            throw new MappingException($"{navigation} is in two relationships, on {navigation.Key} and on {key}. A navigation can follow only one.");
        }

        if (navigation.IsCollection && isOnDependent)
        {
            throw new MappingException($"{navigation} is a collection, so it cannot be the single side of a relationship. Use HasMany or WithMany.");
        }

        (navigation.Key, navigation.IsOnDependent, navigation.LinkToTarget) = (key, isOnDependent, linkToTarget);
    }
}
