using Rowan.Core.Mapping;

namespace Rowan.Core.Writes;

/// <summary>The calls that write a row whether or not it is there. Each statement is atomic, and their order holds under races.</summary>
internal static class Upserting
{
    /// <summary>
    /// The update comes first. An INSERT with ON CONFLICT would fail for a class that leaves out a required column,
    /// and would give a new key to a row whose key really is 0.
    /// </summary>
    public static async ValueTask<T> Save<T>(WriteCall call, T entity) where T : class
    {
        if (await Update().ConfigureAwait(false) is { } updated) return updated;

        // An insert that is passed over has lost a race for the key, or breaks another unique key. The last one says which.
        return await Inserting.TryInsert(call, entity).ConfigureAwait(false) ?? await Update().ConfigureAwait(false)
            ?? await Inserting.Insert(call, entity).ConfigureAwait(false);

        async ValueTask<T?> Update()
        {
            var update = await Updating.Plan(call, entity, nameof(Save), mayMiss: true).ConfigureAwait(false);
            if (await call.TryWrite<T>(update, isNew: false).ConfigureAwait(false) is { } written) return written;
            var isStale = !update.Table.Tokens.IsEmpty && await call.Try(RowChange.Read(update.Row, update.Table.Key)).ConfigureAwait(false);
            return isStale ? throw WriteErrors.Missed(update) : null;
        }
    }

    /// <param name="call">The call.</param>
    /// <param name="entity">The values.</param>
    /// <param name="on">The members of a unique key, or null for the primary key.</param>
    public static async ValueTask<T> Upsert<T>(WriteCall call, T entity, string[]? on) where T : class
    {
        var table = await call.Table(entity, typeof(T)).ConfigureAwait(false);
        table.RequireWritable();
        if (on is null) table.RequireKey(nameof(Upsert));
        var key = on is null ? table.Key : ColumnSet.Of([.. on.SelectMany(member => ColumnsOf(table.Entity, member))]);
        await RequireUnique(call, table, key).ConfigureAwait(false);

        for (var mayRetry = !call.Session.Transactions.IsOpen && table.Stored.Catalog.UniqueKeys.Count > 0; ; mayRetry = false)
        {
            var upsert = Plan(new(table, entity), key, call.Tracker?.Find(entity)?.State.Snapshot);
            await new References(call).Follow(upsert, call.Tracker?.Find(entity)).ConfigureAwait(false);
            try
            {
                return await call.Write<T>(upsert, isNew: false).ConfigureAwait(false);
            }
            catch (ConstraintViolationException error) when (mayRetry && error.Kind == ConstraintKind.Unique)
            {
                // Two inserts of the same new row can meet on another of its unique keys first. By now the winner's row is there to update.
            }
        }
    }

    private static RowChange Plan(RowValues row, ColumnSet key, object?[]? snapshot)
    {
        var table = row.Table;

        // Only an object that stems from a row has a token to check. A new one overwrites whatever is there.
        var hasGeneratedKey = table.Key.Overlaps(table.Generated);
        var isFromRow = !table.Tokens.IsEmpty && (snapshot is not null || (hasGeneratedKey ? !row.LacksKey : row.Unset(table.Tokens) != table.Tokens));
        row.FoundBy(snapshot).Advance(table.GuidTokens);
        var isAllKey = (table.Updatable - key).IsEmpty && key == table.Key && table.ReadBack.IsEmpty && !row.LacksKey;
        return new(row, RowAction.Insert)
        {
            Columns = table.Insertable,
            Match = key,
            Returned = isAllKey ? default : (table.Key - key) | table.Counters,
            Conflict = isAllKey ? OnConflict.Skip : isFromRow ? OnConflict.UpdateIfCurrent : OnConflict.Update,
            MayMiss = isAllKey,
        };
    }

    private static IReadOnlyList<ColumnMap> ColumnsOf(EntityMap entity, string member) =>
        entity.Columns.FirstOrDefault(column => column.Member?.Name == member) is { } column ? [column]
        : entity.Navigations.FirstOrDefault(navigation => navigation.IsOnDependent && navigation.Member.Name == member)?.ForeignKey.Columns
        ?? throw new MappingException($"{entity}.{member} maps to no column, so Upsert cannot match on it.{entity.SuggestMember(member)}");

    private static async ValueTask RequireUnique(WriteCall call, WritableTable table, ColumnSet key)
    {
        if (table.Stored.Catalog.IsView || table.UniqueKeys.Contains(key)) return;

        // The index may be newer than what is remembered of the table.
        var catalog = await call.Session.ReadTable(table.Entity.Schema, table.Entity.Table, call.Async, call.CancellationToken).ConfigureAwait(false);
        if (catalog is not null && table.UniqueKeysIn(catalog).Contains(key)) return;
        var columns = Array.ConvertAll(table[key], column => column.Map);
        throw new MappingException(
            $"Upsert cannot match on {string.Join<ColumnMap>(" + ", columns)}: table '{table.Entity.QualifiedTable}' has no unique key "
            + $"on just ({string.Join(", ", columns.Select(column => column.Name))}). An index with a WHERE or on an expression does not count. "
            + "Create a unique index there, name the members of one in 'on', or use GetOrCreate.");
    }
}
