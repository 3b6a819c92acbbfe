using System.Collections.Concurrent;
using System.Data.Common;
using Rowan.Core.Execution;
using Rowan.Core.Schema;
using Rowan.Linq.Caching;
using Rowan.Linq.Execution;

namespace Rowan;

/// <summary>A database: long-lived, safe to share between threads, and tracking nothing. It connects on first use.</summary>
public sealed class RowanDatabase : DataContext
{
    private RowanDatabase(RowanOptions options, Backend backend)
        : base(new Session(backend), new Storage(options.Map, options.InfersModel, backend.Driver.Dialect))
    {
        Options = options;
        Backend = backend;
    }

    internal RowanOptions Options { get; }

    internal Backend Backend { get; }

    internal QueryCache Queries => field ??= new(this);

    internal ConcurrentDictionary<Type, KeyLookup> KeyLookups => field ??= new();

    internal override RowanDatabase Database => this;

    /// <summary>Makes a database from its options, of which one must name the engine and where to find it.</summary>
    public static RowanDatabase Create(Action<RowanOptions> configure)
    {
        ArgumentNullException.ThrowIfNull(configure);
        var options = new RowanOptions();
        configure(options);
        return new(options, options.CreateBackend());
    }

    /// <summary>Begins a unit of work. It holds a connection only while a statement or transaction runs.</summary>
    public UnitOfWork BeginWork(WorkOptions? options = null) => new(this, new Session(Backend, options?.Position()), options);

    /// <summary>Begins a unit of work on your own connection, and in your transaction if there is one. Both stay yours to end.</summary>
    public UnitOfWork BeginWork(DbConnection connection, DbTransaction? transaction = null, WorkOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(connection);
        if (transaction is not null && transaction.Connection != connection)
        {
            throw new ArgumentException(
                "The transaction has ended or belongs to another connection. Pass one that is open on this connection.", nameof(transaction));
        }

        return new(this, new Session(Backend, options?.Position(), Backend.Driver.Borrow(connection), transaction is not null), options);
    }

    private protected override ValueTask Close(bool async) => Backend.Dispose(async);
}
