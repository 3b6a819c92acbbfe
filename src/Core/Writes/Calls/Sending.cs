namespace Rowan.Core.Writes;

/// <summary>The end of every call that inserts or updates entities: send their rows, fill them, and store their new children.</summary>
internal static class Sending
{
    /// <summary>Returns the filled entity.</summary>
    public static ValueTask<T> Write<T>(WriteCall call, RowChange change, bool isNew) where T : class => Run<T>(call, change, isNew, orNull: false)!;

    /// <summary>Returns the filled entity, or null if the change met no row.</summary>
    public static ValueTask<T?> TryWrite<T>(WriteCall call, RowChange change, bool isNew) where T : class => Run<T>(call, change, isNew, orNull: true);

    /// <summary>Returns the filled entities, in the order of their inserts.</summary>
    public static ValueTask<object[]> InsertAll(WriteCall call, List<RowChange> inserts, NewChildren children)
    {
        return children.IsEmpty ? Run(call) : call.Atomically(Run);

        async ValueTask<object[]> Run(WriteCall call)
        {
            await call.Send(WriteOrder.Sort(inserts)).ConfigureAwait(false);
            var entities = new Outcome(call).FinishNew(inserts);
            if (!children.IsEmpty) await children.Save(call, inserts.Zip(entities)).ConfigureAwait(false);
            return entities;
        }
    }

    private static ValueTask<T?> Run<T>(WriteCall call, RowChange change, bool isNew, bool orNull) where T : class
    {
        var children = change.Table.Children.Length == 0 ? null : new NewChildren([change], isNew);
        return children is { IsEmpty: false } ? WithChildren<T>(call, change, isNew, orNull, children) : Alone<T>(call, change, isNew, orNull);
    }

    private static async ValueTask<T?> Alone<T>(WriteCall call, RowChange change, bool isNew, bool orNull) where T : class
    {
        await call.Send(change).ConfigureAwait(false);
        return orNull && !change.MetRow ? null : (T)new Outcome(call).Finish(change.Row, isNew);
    }

    private static ValueTask<T?> WithChildren<T>(WriteCall outer, RowChange change, bool isNew, bool orNull, NewChildren children) where T : class =>
        outer.Atomically(async call =>
        {
            var entity = await Alone<T>(call, change, isNew, orNull).ConfigureAwait(false);
            if (entity is not null) await children.Save(call, [(change, entity)]).ConfigureAwait(false);
            return entity;
        });
}
