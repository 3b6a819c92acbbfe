using System.Collections;
using System.Reflection;
using System.Runtime.CompilerServices;
using Rowan.Core.Lazy;

namespace Rowan.Core.Mapping;

/// <summary>Gets and sets what a navigation holds, be it plain or lazy. Nothing here ever loads it.</summary>
internal abstract class NavigationAccess(NavigationMap navigation)
{
    private Func<object, object?>? _get;
    private Action<object, object?>? _set;

    protected NavigationMap Navigation => navigation;

    /// <summary>The member, or the field behind one that has no setter and may hand out only a view.</summary>
    protected MemberInfo Storage { get; } = navigation.Member.Writable() ?? navigation.Member;

    public static NavigationAccess For(NavigationMap navigation)
    {
        var kind = navigation.IsLazy ? typeof(LazyAccess<>) : navigation.IsCollection ? typeof(CollectionAccess<>) : null;
        return kind is null
            ? new ReferenceAccess(navigation)
            : (NavigationAccess)Activator.CreateInstance(kind.MakeGenericType(navigation.Target.ClrType), navigation)!;
    }

    /// <summary>The member's own value: an entity, a collection, a <c>Ref</c>, a <c>Many</c> or null.</summary>
    public object? Raw(object entity) => (_get ??= Members.Getter(Storage))(entity);

    /// <summary>False for a lazy member that still waits for its rows, and for a member that is null.</summary>
    public virtual bool IsLoaded(object entity) => Raw(entity) is not null;

    /// <summary>The entity that a reference holds; null if there is none or it is not loaded.</summary>
    public virtual object? Reference(object entity) => Raw(entity);

    /// <summary>The entities that are there now: a collection's elements, or the one of a reference.</summary>
    public virtual IEnumerable<object> Items(object entity) =>
        navigation.IsCollection ? (IEnumerable<object>?)Raw(entity) ?? [] : Reference(entity) is { } one ? [one] : [];

    /// <summary>Makes it hold an entity or null; or, for a collection, just the elements of a sequence, which it may keep.</summary>
    public abstract void Set(object entity, object? related);

    /// <summary>Like <see cref="Set"/> for a reference, except that finding no row does not clear a key that only the navigation holds.</summary>
    public virtual void SetLoaded(object entity, object? related)
    {
        if (related is not null || HeldKey(entity) is null) Set(entity, related);
    }

    /// <summary>The foreign key that was read for a reference that has no member for it and is not loaded.</summary>
    public virtual object?[]? HeldKey(object entity) => null;

    /// <summary>Forgets what it holds. A lazy member loads again on its next touch.</summary>
    /// <param name="entity">The entity that has the member.</param>
    /// <param name="heldKey">The foreign key, if the navigation must hold it.</param>
    public abstract void Unload(object entity, object?[]? heldKey = null);

    /// <summary>Stops a shallow copy from sharing this member's state with its original.</summary>
    public abstract void Separate(object original, object copy);

    protected void SetRaw(object entity, object? value) => (_set ??= Members.Setter(Storage))(entity, value);

    private sealed class ReferenceAccess(NavigationMap navigation) : NavigationAccess(navigation)
    {
        // A plain member has no room for a key, so keys are kept beside their entities for as long as those live.
        private readonly ConditionalWeakTable<object, object?[]>? _heldKeys = navigation.HoldsKey ? [] : null;

        public override void Set(object entity, object? related)
        {
            _heldKeys?.Remove(entity);
            SetRaw(entity, related);
        }

        public override object?[]? HeldKey(object entity) => _heldKeys is not null && _heldKeys.TryGetValue(entity, out var key) ? key : null;

        public override void Unload(object entity, object?[]? heldKey = null)
        {
            if (Raw(entity) is not null) SetRaw(entity, null);
            if (heldKey is not null) _heldKeys?.AddOrUpdate(entity, heldKey);
        }

        public override void Separate(object original, object copy)
        {
            if (!Navigation.IsOnDependent) Unload(copy);
            else if (HeldKey(original) is { } key) _heldKeys!.AddOrUpdate(copy, key);
        }
    }

    private sealed class CollectionAccess<T>(NavigationMap navigation) : NavigationAccess(navigation) where T : class
    {
        public override void Set(object entity, object? related)
        {
            var items = related as List<T> ?? [.. ((IEnumerable?)related)?.Cast<T>() ?? []];

            // The class's own collection is kept, since it may have a comparer or observers.
            if (Raw(entity) is not ICollection<T> { IsReadOnly: false } own) SetRaw(entity, Collections.Create(Storage.ValueType(), items));
            else if (own != items) Collections.Refill(own, items);
        }

        public override void Unload(object entity, object?[]? heldKey = null)
        {
            if (IsLoaded(entity)) Set(entity, null);
        }

        public override void Separate(object original, object copy)
        {
            if (IsLoaded(copy)) SetRaw(copy, Collections.Create<T>(Storage.ValueType(), []));
        }
    }

    private sealed class LazyAccess<T>(NavigationMap navigation) : NavigationAccess(navigation) where T : class
    {
        public override bool IsLoaded(object entity) => Raw(entity) is LazyMember { IsLoaded: true };

        public override object? Reference(object entity) => (Raw(entity) as LazyMember)?.Content;

        public override IEnumerable<object> Items(object entity) => Navigation.IsCollection ? (List<T>?)Reference(entity) ?? [] : base.Items(entity);

        public override void Set(object entity, object? related) => Own(entity).Replace(related);

        public override void SetLoaded(object entity, object? related) => Own(entity).Fill(related);

        public override object?[]? HeldKey(object entity) => (Raw(entity) as LazyMember)?.HeldKey;

        public override void Unload(object entity, object?[]? heldKey = null)
        {
            var group = (Raw(entity) as LazyMember)?.Group;
            var member = Create(entity, heldKey);
            SetRaw(entity, member);
            if (heldKey is not null && heldKey.Contains(null)) member.Fill(null);
            group?.Add(member);
        }

        public override void Separate(object original, object copy)
        {
            if (Raw(original) is not LazyMember member) return;
            Unload(copy, member.HeldKey);
            if (!Navigation.IsOnDependent) Set(copy, null);
            else if (member.IsLoaded) SetLoaded(copy, member.Content);
        }

        // A member that came from another entity is still that entity's, and must not change.
        private LazyMember Own(object entity)
        {
            var present = Raw(entity) as LazyMember;
            if (present?.Owner == entity) return present;
            var member = Create(entity, present?.HeldKey);
            SetRaw(entity, member);
            return member;
        }

        private LazyMember Create(object owner, object?[]? heldKey) => Navigation.IsCollection ? new Many<T>(owner, heldKey) : new Ref<T>(owner, heldKey);
    }
}
