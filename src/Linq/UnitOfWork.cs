using System.Data;
using Rowan.Core.Execution;

namespace Rowan;

/// <summary>A short-lived context for one caller at a time. It tracks the entities that it returns, and reads its own writes.</summary>
public sealed class UnitOfWork : DataContext
{
    private readonly WorkOptions? _options;
    private bool _closed;

    internal UnitOfWork(RowanDatabase database, Session session, WorkOptions? options) : base(session, database.Storage)
    {
        Database = database;
        _options = options;
    }

    internal override RowanDatabase Database { get; }

    /// <summary>Saves the tracked changes: all, or only those that MarkDirty named. Null while nothing is tracked.</summary>
    internal SaveTracked? Save { get; set; }

    /// <summary>Begins a transaction, or a savepoint if one is open. Disposing it before it is committed rolls it back.</summary>
    public Task<RowanTransaction> BeginTransactionAsync(CancellationToken cancellationToken = default) =>
        BeginTransactionAsync(IsolationLevel.Unspecified, cancellationToken);

    /// <inheritdoc cref="BeginTransactionAsync(CancellationToken)"/>
    public Task<RowanTransaction> BeginTransactionAsync(IsolationLevel isolationLevel, CancellationToken cancellationToken = default) =>
        RowanTransaction.Begin(Session, isolationLevel, async: true, cancellationToken).AsTask();

    /// <inheritdoc cref="BeginTransactionAsync(CancellationToken)"/>
    public RowanTransaction BeginTransaction(IsolationLevel isolationLevel = IsolationLevel.Unspecified) =>
        RowanTransaction.Begin(Session, isolationLevel, async: false, default).Now();

    /// <summary>
    /// An opaque, URL-safe token for the writes committed so far, to give another unit of work as <see cref="WorkOptions.ReadAfter"/>.
    /// Null if no read could miss them: nothing was written, or there are no replicas.
    /// </summary>
    public Task<string?> GetWriteTokenAsync(CancellationToken cancellationToken = default) => GetWriteToken(async: true, cancellationToken).AsTask();

    /// <inheritdoc cref="GetWriteTokenAsync"/>
    public string? GetWriteToken() => GetWriteToken(async: false, default).Now();

    private protected override async ValueTask Close(bool async)
    {
        if (_closed)
        {
            return;
        }

        _closed = true;
        try
        {
            // Changes made in a transaction that was left open go with it.
            var abandoned = await Session.UnwindAll(async).ConfigureAwait(false);
            if (!abandoned && _options is { SaveMarkedOnDispose: true } && Save is not null)
            {
                await Save(onlyMarked: true, async, CancellationToken.None).ConfigureAwait(false);
            }
        }
        finally
        {
            await Session.Dispose(async).ConfigureAwait(false);
        }
    }

    private async ValueTask<string?> GetWriteToken(bool async, CancellationToken cancellationToken) =>
        (await Session.Position(async, cancellationToken).ConfigureAwait(false))?.ToToken();
}

internal delegate ValueTask<int> SaveTracked(bool onlyMarked, bool async, CancellationToken cancellationToken);
