using Rowan.Core.Mapping;

namespace Rowan.Core.Writes;

/// <summary>The calls that make new rows.</summary>
internal static class Inserting
{
    public static async ValueTask<T> Insert<T>(WriteCall call, T entity) where T : class
    {
        var insert = await Plan(call, entity, OnConflict.Fail).ConfigureAwait(false);
        return await call.Write<T>(insert, isNew: true).ConfigureAwait(false);
    }

    /// <summary>Inserts the entity unless that would break a unique key, and then returns null.</summary>
    public static async ValueTask<T?> TryInsert<T>(WriteCall call, T entity) where T : class
    {
        var insert = await Plan(call, entity, OnConflict.Skip).ConfigureAwait(false);
        return await call.TryWrite<T>(insert, isNew: true).ConfigureAwait(false);
    }

    public static async ValueTask<IReadOnlyList<T>> InsertMany<T>(WriteCall call, IReadOnlyList<T> entities) where T : class
    {
        var inserts = new List<RowChange>(entities.Count);
        var byEntity = new Dictionary<object, RowChange>(entities.Count, ReferenceEqualityComparer.Instance);
        WritableTable? table = null;
        foreach (var entity in entities)
        {
            if (entity is null) throw new ArgumentException($"Element {inserts.Count} of the list is null, so nothing was inserted.", nameof(entities));
            if (entity.GetType() != table?.Entity.ClrType) (table = await call.Table(entity, typeof(T)).ConfigureAwait(false)).RequireWritable();
            inserts.Add(RowChange.Insert(new(table, entity)));
            if (!byEntity.TryAdd(entity, inserts[^1]) && !table.Key.IsEmpty)
            {
                throw new ArgumentException($"Element {inserts.Count - 1} is in the list twice, and one object cannot have two keys. "
                    + "Nothing was inserted.", nameof(entities));
            }
        }

        if (inserts.Count == 0) return [];
        var references = new References(call, (_, principal) => new(byEntity.GetValueOrDefault(principal)));
        foreach (var insert in inserts)
        {
            if (insert.Table.References.Length > 0) await references.Follow(insert, null).ConfigureAwait(false);
        }

        await call.Send(WriteOrder.Sort(inserts)).ConfigureAwait(false);
        return Array.ConvertAll(new Outcome(call).FinishNew(inserts), entity => (T)entity);
    }

    /// <summary>Inserts a clone, with new values wherever the database or Rowan generates them.</summary>
    public static async ValueTask<T> Copy<T>(WriteCall call, T entity) where T : class
    {
        var table = await call.Table(entity, typeof(T)).ConfigureAwait(false);
        table.RequireWritable();
        var insert = RowChange.Insert(new(table, Clone(table, entity)));
        await new References(call).Follow(insert, call.Tracker?.Find(entity) is { } entry ? entry.For(insert.Row.Entity!) : null).ConfigureAwait(false);
        foreach (var column in table.Generated | table.NewGuids) insert.Row.Fill(column, null);
        return await call.Write<T>(insert, isNew: true).ConfigureAwait(false);
    }

    public static async ValueTask<T> Clone<T>(WriteCall call, T entity) where T : class =>
        (T)Clone(await call.Table(entity, typeof(T)).ConfigureAwait(false), entity);

    /// <summary>A copy that shares no list, array or document with its original.</summary>
    public static object Clone(WritableTable table, object entity)
    {
        var clone = table.Entity.Copy(entity);
        foreach (var column in table.Columns)
        {
            if (column.Map.Member is not null && column.Map.Access.Get(entity) is { } value and not (string or ValueType))
            {
                column.Map.Access.Set(clone, column.FromSnapshot(column.ToSnapshot(value)));
            }
        }

        return clone;
    }

    private static async ValueTask<RowChange> Plan<T>(WriteCall call, T entity, OnConflict conflict) where T : class
    {
        var table = await call.Table(entity, typeof(T)).ConfigureAwait(false);
        table.RequireWritable();
        var insert = RowChange.Insert(new(table, entity), conflict);
        if (table.References.Length > 0) await new References(call).Follow(insert, null).ConfigureAwait(false);
        return insert;
    }
}
