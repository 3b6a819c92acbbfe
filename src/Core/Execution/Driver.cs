using System.Data.Common;
using Rowan.Core.Schema;
using Rowan.Core.Sql;

namespace Rowan.Core.Execution;

/// <summary>An engine's half of one database: its servers, and what its errors mean. Making one connects to nothing.</summary>
internal abstract class Driver
{
    public abstract Dialect Dialect { get; }

    public abstract CatalogReader Catalog { get; }

    public abstract Server Primary { get; }

    public virtual IReadOnlyList<Server> Replicas => [];

    /// <summary>The caller's own connection as a server. Disposing it leaves the connection open.</summary>
    public abstract Server Borrow(DbConnection connection);

    /// <summary>Rowan's own error for one of the driver's, or null to let that pass unchanged.</summary>
    public abstract Exception? Translate(Exception error);

    public abstract Fault Classify(Exception error);

    public virtual async ValueTask Dispose(bool async)
    {
        foreach (var replica in Replicas)
        {
            await replica.Dispose(async).ConfigureAwait(false);
        }

        await Primary.Dispose(async).ConfigureAwait(false);
    }
}

/// <summary>What an error says about trying again.</summary>
internal enum Fault
{
    /// <summary>It would happen again.</summary>
    Lasting,

    /// <summary>A serialization failure or deadlock: nothing was changed, and a second try may pass.</summary>
    Conflict,

    /// <summary>The connection broke or could not be made. The outcome of a write is unknown.</summary>
    ConnectionLost,
}

/// <summary>Where connections come from: a pool for a file or a list of hosts, or a single connection of the caller's.</summary>
internal abstract class Server
{
    /// <summary>Its hosts or its file, never with a password.</summary>
    public abstract string Name { get; }

    /// <summary>For a single connection, the gate at which its users take turns. Enter it before taking a lease.</summary>
    public virtual Gate? Turns => null;

    public abstract ValueTask<Lease> Lease(bool async, CancellationToken cancellationToken);

    /// <summary>An open connection for the user to run anything on, and to dispose.</summary>
    public abstract ValueTask<DbConnection> OpenConnection(bool async, CancellationToken cancellationToken);

    public abstract ValueTask Dispose(bool async);
}
