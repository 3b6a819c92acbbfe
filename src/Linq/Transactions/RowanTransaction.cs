using System.Data;
using Rowan.Core.Execution;

namespace Rowan;

/// <summary>An open transaction, or a savepoint in one. Disposing it before it is committed rolls it back.</summary>
public sealed class RowanTransaction : IDisposable, IAsyncDisposable
{
    private readonly TransactionStack _transactions;
    private readonly TransactionLevel? _level;
    private bool _committed;

    private RowanTransaction(TransactionStack transactions, TransactionLevel? level) => (_transactions, _level) = (transactions, level);

    /// <summary>Commits the statements that have run; it does not call <c>SaveChanges</c>. If it throws, the transaction has ended.</summary>
    public Task CommitAsync(CancellationToken cancellationToken = default) => Commit(async: true, cancellationToken).AsTask();

    /// <inheritdoc cref="CommitAsync"/>
    public void Commit() => Commit(async: false, default).Now();

    /// <summary>Undoes its statements, and those of transactions nested in it. A rollback is never cancelled.</summary>
    public Task RollbackAsync(CancellationToken cancellationToken = default) => Rollback(async: true).AsTask();

    /// <inheritdoc cref="RollbackAsync"/>
    public void Rollback() => Rollback(async: false).Now();

    /// <summary>Rolls back, unless it has ended.</summary>
    public void Dispose() => _transactions.Unwind(_level, async: false).Now();

    /// <inheritdoc cref="Dispose"/>
    public ValueTask DisposeAsync() => _transactions.Unwind(_level, async: true);

    internal static async ValueTask<RowanTransaction> Begin(UnitOfWork work, IsolationLevel isolation, bool async, CancellationToken cancellationToken)
    {
        var level = await work.Session.Transactions.Begin(isolation, async, cancellationToken).ConfigureAwait(false);
        work.TakeCheckpoint(onlyIfNested: true);
        return new(work.Session.Transactions, level);
    }

    private async ValueTask Commit(bool async, CancellationToken cancellationToken)
    {
        await _transactions.Commit(_level, async, cancellationToken).ConfigureAwait(false);
        _committed = true;
    }

    private ValueTask Rollback(bool async) =>
        _committed
            ? throw new InvalidOperationException("This transaction has been committed, and can no longer be rolled back.")
            : _transactions.Unwind(_level, async);
}
