using Rowan.Core.Execution;
using Rowan.Core.Lazy;
using Rowan.Core.Schema;

namespace Rowan.Core.Writes;

/// <summary>One call that writes: the context that it was made on, and whether it may block.</summary>
/// <param name="storage">The model and its tables.</param>
/// <param name="session">Where the statements go.</param>
/// <param name="tracker">Null outside a unit of work.</param>
/// <param name="async">False for a synchronous twin.</param>
/// <param name="cancellationToken">The caller's.</param>
internal abstract class WriteCall(Storage storage, Session session, ChangeTracker? tracker, bool async, CancellationToken cancellationToken)
{
    public Session Session => session;

    public ChangeTracker? Tracker => tracker;

    public bool Async => async;

    public CancellationToken CancellationToken => cancellationToken;

    /// <summary>Through which the lazy members of the written entities will load.</summary>
    public LazyBatch LazyBatch => field ??= StartLazyBatch();

    public ValueTask<WritableTable> Table(Type type) => storage.Writable.Of(type, type, session, async, cancellationToken);

    public ValueTask<WritableTable> Table(object entity, Type declared) =>
        storage.Writable.Of(entity.GetType(), declared, session, async, cancellationToken);

    public ValueTask Send(params IReadOnlyList<RowChange> changes) => new ChangeBatch(changes, async, cancellationToken).Send(session);

    /// <summary>Sends a change that may meet no row, and returns whether it met one.</summary>
    public async ValueTask<bool> Try(RowChange change)
    {
        await Send(change).ConfigureAwait(false);
        return change.MetRow;
    }

    /// <summary>Sends the insert or update of one entity, and returns the filled entity.</summary>
    public async ValueTask<T> Write<T>(RowChange change, bool isNew) where T : class
    {
        await Send(change).ConfigureAwait(false);
        return (T)new Outcome(this).Finish(change.Row, isNew);
    }

    /// <summary>The same for a change that may meet no row, and then gives null.</summary>
    public async ValueTask<T?> TryWrite<T>(RowChange change, bool isNew) where T : class =>
        await Try(change).ConfigureAwait(false) ? (T)new Outcome(this).Finish(change.Row, isNew) : null;

    /// <summary>Runs the body while no other thread can use the unit of work, since it reads and changes what that tracks.</summary>
    public async ValueTask<TResult> Alone<T, TResult>(T argument, Func<WriteCall, T, ValueTask<TResult>> body)
    {
        var gate = await session.Transactions.Enter(async, cancellationToken).ConfigureAwait(false);
        try
        {
            gate?.AdmitCallees();
            return await body(this, argument).ConfigureAwait(false);
        }
        finally
        {
            gate?.Exit();
        }
    }

    protected abstract LazyBatch StartLazyBatch();
}
