using System.Data.Common;
using Rowan.Core.Execution;
using Rowan.Core.Materialization;
using Rowan.Core.Schema;
using Rowan.Linq.Caching;
using Rowan.Linq.Execution;

namespace Rowan;

/// <summary>What a <see cref="RowanDatabase"/> and a <see cref="UnitOfWork"/> have in common: queries, writes and transactions.</summary>
public abstract class DataContext : IDisposable, IAsyncDisposable
{
    private protected DataContext(Session session, Storage storage)
    {
        Session = session;
        Storage = storage;
    }

    /// <summary>How classes map to tables. With <c>InferModelFromSchema</c>, the first use reads the catalog.</summary>
    public Model Model => Storage.Model(Session, async: false, default).Now();

    internal Session Session { get; }

    internal Storage Storage { get; }

    internal abstract RowanDatabase Database { get; }

    internal virtual IEntityTracker? Tracker => null;

    internal QueryProvider Provider => field ??= new(this);

    /// <summary>All rows of a class's table, as the start of a query.</summary>
    public IQueryable<T> Set<T>() where T : class => new Query<T>(Provider, TableRoot.Of<T>(Database));

    /// <summary>Opens a connection to the primary, outside any transaction of Rowan's. It is yours to dispose.</summary>
    public Task<DbConnection> OpenConnectionAsync(CancellationToken cancellationToken = default) =>
        OpenConnection(async: true, cancellationToken).AsTask();

    /// <inheritdoc cref="OpenConnectionAsync"/>
    public DbConnection OpenConnection() => OpenConnection(async: false, default).Now();

    /// <summary>Runs the statements of a script one by one, and throws at the first that fails. Inside a transaction they are all or nothing.</summary>
    public Task ExecuteScriptAsync(string script, CancellationToken cancellationToken = default) =>
        ExecuteScript(script, async: true, cancellationToken).AsTask();

    /// <inheritdoc cref="ExecuteScriptAsync"/>
    public void ExecuteScript(string script) => ExecuteScript(script, async: false, default).Now();

    /// <summary>Frees its connections. A transaction that is still open is rolled back.</summary>
    public void Dispose()
    {
        Close(async: false).Now();
        GC.SuppressFinalize(this);
    }

    /// <inheritdoc cref="Dispose"/>
    public ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        return Close(async: true);
    }

    private protected abstract ValueTask Close(bool async);

    private ValueTask<DbConnection> OpenConnection(bool async, CancellationToken cancellationToken)
    {
        ObjectDisposedException.ThrowIf(Database.Backend.IsDisposed, Database);
        return Database.Backend.Driver.Primary.OpenConnection(async, cancellationToken);
    }

    private ValueTask ExecuteScript(string script, bool async, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(script);
        return Session.Script(script.TrimStart('\uFEFF'), async, cancellationToken);
    }
}
