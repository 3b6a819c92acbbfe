using Rowan.Core.Execution;

namespace Rowan.Core.Writes;

/// <summary>The calls that find an entity's row by its key.</summary>
internal static class Updating
{
    public static async ValueTask<T> Update<T>(WriteCall call, T entity) where T : class
    {
        var update = await Plan(call, entity, nameof(Update), mayMiss: false).ConfigureAwait(false);
        return await call.Write<T>(update, isNew: false).ConfigureAwait(false);
    }

    public static async ValueTask<RowChange> Plan<T>(WriteCall call, T entity, string operation, bool mayMiss) where T : class
    {
        var (row, entry) = await Locate(call, entity, operation, writes: true).ConfigureAwait(false);
        var update = RowChange.Update(row, row.Table.Updatable, mayMiss);
        if (row.Table.References.Length > 0) await new References(call).Follow(update, entry).ConfigureAwait(false);
        return row.Original is null || row.Differences(row.Original, row.Table.Key).IsEmpty ? update : throw WriteErrors.KeyChanged(row.Table);
    }

    public static async ValueTask<T> Delete<T>(WriteCall call, T entity) where T : class
    {
        var (row, entry) = await Locate(call, entity, nameof(Delete), writes: true).ConfigureAwait(false);
        await call.Send(RowChange.Delete(row)).ConfigureAwait(false);
        if (call.Tracker is { } tracker && Recording.Current is null) tracker.Forget(entry ?? tracker.Find(row.Table, row.ToSnapshot(row.Table.Key)));
        return entity;
    }

    public static async ValueTask<T> Reload<T>(WriteCall call, T entity) where T : class
    {
        var (row, _) = await Locate(call, entity, nameof(Reload), writes: false).ConfigureAwait(false);
        var table = row.Table;
        var read = RowChange.Read(row, table.Key, table.All);
        if (!await call.Try(read).ConfigureAwait(false)) throw WriteErrors.Missed(read);

        var outcome = new Outcome(call);
        var reloaded = outcome.SetMembers(row, table.Where(column => !column.Map.KeepOnReload), inPlace: false);
        foreach (var navigation in table.Navigations) outcome.Forget(navigation, reloaded, row.Of(navigation.SourceColumns));
        if (call.Tracker?.Accept(row, reloaded, isNew: false) is { } entry) entry.State = entry.State with { Related = null };
        return (T)reloaded;
    }

    private static async ValueTask<(RowValues Row, Entry? Entry)> Locate<T>(WriteCall call, T entity, string operation, bool writes) where T : class
    {
        var table = await call.Table(entity, typeof(T)).ConfigureAwait(false);
        if (writes) table.RequireWritable();
        table.RequireKey(operation);
        var entry = call.Tracker?.Find(entity);
        return (new RowValues(table, entity).FoundBy(entry?.State.Snapshot), entry);
    }
}
