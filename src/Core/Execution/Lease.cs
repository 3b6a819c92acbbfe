using System.Data;
using System.Data.Common;
using Rowan.Core.Writes;

namespace Rowan.Core.Execution;

/// <summary>The use of one open connection, until <see cref="Release"/>.</summary>
internal abstract class Lease
{
    /// <summary>"host:port", or the file.</summary>
    public abstract string ServerName { get; }

    /// <summary>The driver's own connection.</summary>
    public abstract DbConnection Connection { get; }

    /// <summary>Whether a transaction is open, be it Rowan's or that of the connection's owner.</summary>
    public abstract ValueTask<bool> IsInTransaction(bool async);

    public abstract ValueTask<Rows> Query(Command command, bool async, CancellationToken cancellationToken);

    /// <summary>Returns the number of rows changed.</summary>
    public abstract ValueTask<long> Execute(Command command, bool async, CancellationToken cancellationToken);

    /// <summary>Runs the commands in order and stops at the first that fails. The callbacks take a command's index.</summary>
    public abstract ValueTask Batch(IReadOnlyList<Command> commands, Action<int, Row> onRow, Action<int, long> onDone, bool async, CancellationToken cancellationToken);

    /// <summary>Begins a bulk load in the open transaction.</summary>
    public abstract BulkLoader StartLoad(BulkPlan plan, bool async, CancellationToken cancellationToken);

    /// <summary>Makes room for another statement, if a bulk load has the connection to itself.</summary>
    public virtual ValueTask PauseLoad(bool async) => default;

    /// <summary>Runs a script's statements one by one and stops at the first that fails.</summary>
    public abstract ValueTask Script(string script, bool async, CancellationToken cancellationToken);

    /// <summary>Lends the connection to a catalog reader.</summary>
    public abstract ValueTask<T> Inspect<T>(Func<DbConnection, ValueTask<T>> read, bool async, CancellationToken cancellationToken);

    /// <summary>Begins a transaction, or returns false if one is open already.</summary>
    public abstract ValueTask<bool> Begin(IsolationLevel isolation, bool async, CancellationToken cancellationToken);

    /// <summary>Returns only if the transaction's writes are stored. After a failure, call <see cref="Rollback"/>.</summary>
    public abstract ValueTask Commit(bool async, CancellationToken cancellationToken);

    /// <summary>Does nothing if the engine has rolled back by itself.</summary>
    public abstract ValueTask Rollback(bool async);

    /// <summary>How far the server's log has come: written on a primary, replayed on a replica. Null if it cannot say.</summary>
    public virtual ValueTask<LogPosition?> ReadPosition(bool replayed, bool async, CancellationToken cancellationToken) => default;

    /// <summary>Gives the connection back, or drops it if it is unfit for its next user. Never throws.</summary>
    public abstract ValueTask Release(bool async);
}
