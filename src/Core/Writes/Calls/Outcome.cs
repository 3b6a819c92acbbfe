using Rowan.Core.Execution;
using Rowan.Core.Mapping;

namespace Rowan.Core.Writes;

/// <summary>Brings what a write has filled in to its entities. If the transaction around it is rolled back, they get their old values again.</summary>
internal sealed class Outcome(WriteCall call)
{
    private readonly bool _mayBeUndone = call.Session.Transactions.IsOpen;

    /// <summary>Finishes the write of one entity, and returns it filled. A preview changes nothing.</summary>
    public object Finish(RowValues row, bool isNew)
    {
        if (Recording.Current is not null) return row.Entity!;
        var entity = SetMembers(row, row.Filled, inPlace: false);
        SetReferences(row, entity);
        call.Tracker?.Accept(row, entity, isNew);
        return entity;
    }

    /// <summary><see cref="Finish"/> for new rows that may refer to each other, so that every key is set before any reference.</summary>
    public object[] FinishNew(List<RowChange> inserts)
    {
        var entities = new object[inserts.Count];
        var isPreview = Recording.Current is not null;
        for (var i = 0; i < entities.Length; i++) entities[i] = SetMembers(inserts[i].Row, isPreview ? default : inserts[i].Row.Filled, inPlace: false);
        for (var i = 0; i < entities.Length && !isPreview; i++)
        {
            SetReferences(inserts[i].Row, entities[i]);
            call.Tracker?.Accept(inserts[i].Row, entities[i], isNew: true);
        }

        return entities;
    }

    /// <summary>
    /// Sets the members that differ. An immutable record stays as it is, and a copy of it is returned, unless there is no way to return one.
    /// </summary>
    public object SetMembers(RowValues row, ColumnSet columns, bool inPlace)
    {
        var entity = row.Entity!;
        foreach (var index in columns)
        {
            var column = row.Table.Columns[index].Map;
            var old = column.Access.Get(entity);
            if (column.Member is null || StoredValues.AreSame(old, row[index])) continue;
            if (!inPlace && entity == row.Entity && row.Table.Immutable.Has(index)) entity = CopyWithRelations(row.Table.Entity, entity);
            if (_mayBeUndone && entity == row.Entity) Remember(column, entity, old);
            column.Access.Set(entity, row[index]);
        }

        return entity;
    }

    /// <summary>Makes each reference agree with its foreign key, and lets lazy members that the entity lacked load on first touch.</summary>
    public void SetReferences(RowValues row, object entity)
    {
        foreach (var navigation in row.Table.References)
        {
            if (Agrees(navigation, row, entity)) continue;
            var values = row.Of(navigation.ForeignKey.Columns);
            if (_mayBeUndone) Remember(navigation, entity);

            // Two records that hold each other overflow the stack in their Equals.
            var principal = navigation.Source.IsRecord ? null : call.Tracker?.PrincipalOf(navigation.ForeignKey, values)?.Entity;
            if (principal is not null || (!navigation.HoldsKey && values.Contains(null))) navigation.Access.Set(entity, principal);
            else Forget(navigation, entity, values);
        }

        foreach (var navigation in row.Table.Navigations)
        {
            if (navigation.IsLazy && navigation.Access.Raw(entity) is null) Forget(navigation, entity, row.Of(navigation.SourceColumns));
        }
    }

    /// <summary>Empties a navigation. A lazy one loads again on its next touch.</summary>
    public void Forget(NavigationMap navigation, object entity, object?[] key)
    {
        navigation.Access.Unload(entity, navigation.HoldsKey ? key : null);
        if (navigation.Access.Raw(entity) is LazyMember { Group: null } member) call.LazyBatch.GroupOf(navigation).Add(member);
    }

    public void SetItems(NavigationMap navigation, object entity, List<object> items)
    {
        if (_mayBeUndone) Remember(navigation, entity);
        navigation.Put(entity, items);
    }

    private static bool Agrees(NavigationMap navigation, RowValues row, object entity)
    {
        var key = navigation.ForeignKey;
        if (navigation.Access.Reference(entity) is { } principal)
        {
            return row.Names(key, principal) || References.IsPlaceholder(navigation, principal, row);
        }

        if (navigation.HoldsKey)
        {
            return Keys.Comparer.Equals(row.Of(key.Columns), Keys.Values(key.Columns, entity)) && References.BorrowedKey(navigation, entity) is null;
        }

        if (!navigation.IsLazy) return !row.Filled.Has(key.Columns[0].Index);
        return navigation.Access.IsLoaded(entity) ? row.Of(key.Columns).Contains(null) : References.BorrowedKey(navigation, entity) is null;
    }

    private static object CopyWithRelations(EntityMap map, object original)
    {
        var copy = map.Copy(original);
        foreach (var navigation in map.Navigations.Where(navigation => !navigation.IsOnDependent))
        {
            if (navigation.Present(original) is { } items) navigation.Put(copy, items);
            else if (navigation.IsLazy) navigation.Access.Unload(copy);
        }

        return copy;
    }

    private void Remember(ColumnMap column, object entity, object? value) => call.Session.Transactions.OnRollback(() => column.Access.Set(entity, value));

    private void Remember(NavigationMap navigation, object entity)
    {
        var (items, heldKey) = (navigation.Present(entity), navigation.Access.HeldKey(entity));
        call.Session.Transactions.OnRollback(() => navigation.Restore(entity, items, heldKey));
    }
}
