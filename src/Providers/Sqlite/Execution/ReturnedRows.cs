using Rowan.Core.Execution;

namespace Rowan.Sqlite.Execution;

/// <summary>The rows of a write's RETURNING clause. The write is done before the first, and committed after the last or on closing.</summary>
/// <param name="stepper">Its connection.</param>
/// <param name="statement">It has been stepped once.</param>
/// <param name="hasRow">What that step said.</param>
/// <param name="transaction">The lease to commit, if the write has a transaction of its own.</param>
/// <param name="cancellationToken">Ends the wait for the commit.</param>
internal sealed class ReturnedRows(Stepper stepper, Prepared statement, bool hasRow, SqliteLease? transaction, CancellationToken cancellationToken) : Rows
{
    private bool _started;
    private bool _closed;

    public override Row Current => statement.Row;

    public override async ValueTask<bool> Next(bool async)
    {
        hasRow = hasRow && (!_started || Step());
        _started = true;
        if (!hasRow)
        {
            await Close(async).ConfigureAwait(false);
        }

        return hasRow;
    }

    // The user's code must not see a row that the commit can still take back.
    public override ValueTask<bool> Pause(bool async) => new(false);

    public override async ValueTask Close(bool async)
    {
        if (_closed) return;

        // SQLite checks foreign keys after the last row.
        while (hasRow)
        {
            hasRow = Step();
        }

        _closed = true;
        StatementCache.Return(statement);
        try
        {
            await (transaction?.Commit(async, cancellationToken) ?? default).ConfigureAwait(false);
        }
        catch when (transaction is not null)
        {
            await transaction.Rollback(async).ConfigureAwait(false);
            throw;
        }
    }

    private bool Step()
    {
        try
        {
            return stepper.Step(statement.Handle, CancellationToken.None);
        }
        catch
        {
            (hasRow, _closed) = (false, true);
            StatementCache.Return(statement);
            transaction?.Rollback(async: false).Now();
            throw;
        }
    }
}
