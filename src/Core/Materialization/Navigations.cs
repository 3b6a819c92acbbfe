using System.Linq.Expressions;
using Rowan.Core.Mapping;

namespace Rowan.Core.Materialization;

/// <summary>Puts loaded entities into a navigation, for <c>Include</c>, <c>Load</c> and lazy members alike.</summary>
internal static class Navigations
{
    /// <summary><see cref="Fill"/> as an expression, whose value is the entity. A null entity is passed over.</summary>
    /// <param name="navigation">The member to fill.</param>
    /// <param name="entity">The entity that has it.</param>
    /// <param name="loaded">The related entity or null; for a collection, a <c>List&lt;T&gt;</c>.</param>
    /// <param name="context">A <see cref="ReadContext"/>.</param>
    public static Expression Assign(NavigationMap navigation, Expression entity, Expression loaded, Expression context)
    {
        var owner = Expression.Variable(entity.Type, "owner");
        var fill = Expression.Call(
            ((Action<NavigationMap, object, object?, IEntityTracker?>)Fill).Method,
            Expression.Constant(navigation),
            owner,
            loaded,
            Expression.Property(context, nameof(ReadContext.Tracker)));
        return Expression.Block([owner], Expression.Assign(owner, entity), Expression.IfThen(Expression.ReferenceNotEqual(owner, Expression.Constant(null)), fill), owner);
    }

    /// <summary>Fills the member and points what was loaded back at the entity. Changes that a unit of work has not saved are kept.</summary>
    public static void Fill(NavigationMap navigation, object entity, object? loaded, IEntityTracker? tracker)
    {
        if (navigation.IsCollection)
        {
            var items = (IReadOnlyList<object>?)loaded ?? [];
            for (var i = 0; i < items.Count; i++) PointBack(navigation, entity, items[i], tracker);
            navigation.Access.Set(entity, tracker is null ? items : WithPendingChanges(navigation, entity, items, tracker));
        }
        else if (SetReference(navigation, entity, loaded, tracker) && loaded is not null)
        {
            PointBack(navigation, entity, loaded, tracker);
        }
    }

    // A collection is never filled from its other side, since one element would pass for all of them.
    private static void PointBack(NavigationMap navigation, object entity, object related, IEntityTracker? tracker)
    {
        if (navigation.Inverse is not { IsCollection: false } inverse || WouldRecurse(navigation, inverse)) return;

        // A deeper Include may have put the same row there, with more loaded on it.
        if (tracker is null && inverse.Access.Reference(related) is { } present && Joins(inverse, related, present)) return;
        SetReference(inverse, related, entity, tracker);
    }

    // Two records that hold each other overflow the stack in their Equals and GetHashCode.
    private static bool WouldRecurse(NavigationMap navigation, NavigationMap inverse) =>
        navigation is { IsCollection: false, IsLazy: false, Source.IsRecord: true } && inverse is { IsLazy: false, Source.IsRecord: true };

    private static bool SetReference(NavigationMap navigation, object entity, object? loaded, IEntityTracker? tracker)
    {
        if (tracker is not null)
        {
            if (HasMoved(navigation, entity, loaded)) return false;
            var known = tracker.Loaded(navigation, entity, loaded is null ? [] : [loaded]).FirstOrDefault();
            var present = navigation.Access.Reference(entity);
            var isWaiting = navigation.IsLazy && navigation.Access.Raw(entity) is not null && !navigation.Access.IsLoaded(entity);
            if (!isWaiting && present != known && present != loaded) return false;
        }

        navigation.Access.SetLoaded(entity, loaded);
        return true;
    }

    // The user has changed the foreign key since the row was written, so what the database joined is no longer meant.
    private static bool HasMoved(NavigationMap navigation, object entity, object? loaded) => loaded is null
        ? navigation.IsOnDependent && !Keys.Values(navigation.SourceColumns, entity).Contains(null)
        : !Joins(navigation, entity, loaded);

    private static bool Joins(NavigationMap navigation, object entity, object related) =>
        navigation.IsOnDependent ? navigation.ForeignKey.Joins(entity, related) : navigation.ForeignKey.Joins(related, entity);

    private static IReadOnlyList<object> WithPendingChanges(NavigationMap navigation, object entity, IReadOnlyList<object> loaded, IEntityTracker tracker)
    {
        var known = tracker.Loaded(navigation, entity, [.. loaded]);
        if (!navigation.Access.IsLoaded(entity)) return loaded;

        var same = ReferenceEqualityComparer.Instance;
        var present = navigation.Access.Items(entity).ToList();
        return [.. loaded.Except<object>(known.Except<object>(present, same), same).Union<object>(present.Except<object>(known, same), same)];
    }
}
