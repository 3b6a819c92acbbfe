using System.Data;
using Rowan.Core.Execution;
using Rowan.Core.Materialization;
using Rowan.Core.Writes;
using Rowan.Linq.Writes;

namespace Rowan;

/// <summary>A short-lived context for one caller at a time. It tracks the entities that it returns, and reads its own writes.</summary>
public sealed class UnitOfWork : DataContext
{
    private readonly WorkOptions? _options;
    private ChangeTracker? _changes;
    private bool _closed;

    internal UnitOfWork(RowanDatabase database, Session session, WorkOptions? options) : base(session, database.Storage)
    {
        Database = database;
        _options = options;
    }

    internal override RowanDatabase Database { get; }

    internal ChangeTracker Changes => _changes ?? Interlocked.CompareExchange(ref _changes, new(Storage, Session), null) ?? _changes;

    internal override IEntityTracker Tracker => Changes.ForResult();

    /// <summary>Has the next save insert the entity, and the new entities that its navigations lead to.</summary>
    public void Add<T>(T entity) where T : class => Note([entity], Marks.Add);

    /// <summary><see cref="Add"/> for each of the entities.</summary>
    public void AddRange<T>(params IEnumerable<T> entities) where T : class => Note(entities, Marks.Add);

    /// <summary>Has the next save delete the entity's row. One that was only added is dropped.</summary>
    public void Remove<T>(T entity) where T : class => Note([entity], Marks.Remove);

    /// <summary><see cref="Remove"/> for each of the entities.</summary>
    public void RemoveRange<T>(params IEnumerable<T> entities) where T : class => Note(entities, Marks.Remove);

    /// <summary>Whether the next save would write the entity's own row. False for one that is not tracked.</summary>
    public bool IsDirty<T>(T entity) where T : class =>
        ContextCall.Run(
            this, entity, static (call, entity) => new ValueTask<bool>(call.Tracker!.Find(entity)?.IsDirty == true), async: false, default).Now();

    /// <summary>
    /// Has the next save write the entity, all of it if no change can be seen, and names it for <see cref="WorkOptions.SaveMarkedOnDispose"/>.
    /// </summary>
    public void MarkDirty<T>(T entity) where T : class => Note([entity], Marks.Dirty);

    /// <summary>Takes the entity's present values for those of its row, so that the changes made so far are not saved.</summary>
    public void MarkClean<T>(T entity) where T : class => Note([entity], Marks.Clean);

    /// <summary>
    /// Writes what was added, changed and removed: only the changed columns, parents before children, all or nothing.
    /// After a failure the entities are as they were. Returns the number of rows written.
    /// </summary>
    public Task<int> SaveChangesAsync(CancellationToken cancellationToken = default) =>
        SaveTracked(onlyMarked: false, async: true, cancellationToken).AsTask();

    /// <inheritdoc cref="SaveChangesAsync"/>
    public int SaveChanges() => SaveTracked(onlyMarked: false, async: false, default).Now();

    /// <summary>Begins a transaction, or a savepoint if one is open. Disposing it before it is committed rolls it back.</summary>
    public Task<RowanTransaction> BeginTransactionAsync(CancellationToken cancellationToken = default) =>
        BeginTransactionAsync(IsolationLevel.Unspecified, cancellationToken);

    /// <inheritdoc cref="BeginTransactionAsync(CancellationToken)"/>
    public Task<RowanTransaction> BeginTransactionAsync(IsolationLevel isolationLevel, CancellationToken cancellationToken = default) =>
        RowanTransaction.Begin(this, isolationLevel, async: true, cancellationToken).AsTask();

    /// <inheritdoc cref="BeginTransactionAsync(CancellationToken)"/>
    public RowanTransaction BeginTransaction(IsolationLevel isolationLevel = IsolationLevel.Unspecified) =>
        RowanTransaction.Begin(this, isolationLevel, async: false, default).Now();

    /// <summary>
    /// An opaque, URL-safe token for the writes committed so far, to give another unit of work as <see cref="WorkOptions.ReadAfter"/>.
    /// Null if no read could miss them: nothing was written, or there are no replicas.
    /// </summary>
    public Task<string?> GetWriteTokenAsync(CancellationToken cancellationToken = default) => GetWriteToken(async: true, cancellationToken).AsTask();

    /// <inheritdoc cref="GetWriteTokenAsync"/>
    public string? GetWriteToken() => GetWriteToken(async: false, default).Now();

    internal ValueTask<int> SaveTracked(bool onlyMarked, bool async, CancellationToken cancellationToken) =>
        ContextCall.Run(this, onlyMarked, Saving.Save, async, cancellationToken);

    /// <summary>Called when a transaction has begun, so that rolling back a nested one also takes back what was done to the entities in it.</summary>
    internal void TakeCheckpoint(bool onlyIfNested) => Session.Transactions.Checkpoint(() => new Checkpoint(Changes).Restore, onlyIfNested);

    private protected override async ValueTask Close(bool async)
    {
        if (_closed) return;

        _closed = true;
        try
        {
            // Changes made in a transaction that was left open go with it.
            var abandoned = await Session.Transactions.UnwindAll(async).ConfigureAwait(false);
            if (!abandoned && _options is { SaveMarkedOnDispose: true } && _changes is not null)
            {
                await SaveTracked(onlyMarked: true, async, CancellationToken.None).ConfigureAwait(false);
            }
        }
        finally
        {
            await Session.Transactions.Dispose(async).ConfigureAwait(false);
        }
    }

    private async ValueTask<string?> GetWriteToken(bool async, CancellationToken cancellationToken) =>
        (await Session.Position(async, cancellationToken).ConfigureAwait(false))?.ToToken();

    private void Note<T>(IEnumerable<T> entities, Action<ChangeTracker, WritableTable, object> mark) where T : class
    {
        ArgumentNullException.ThrowIfNull(entities);
        var all = entities.ToList();
        ContextCall.Run(this, all, MarkAll, async: false, default).Now();

        async ValueTask<bool> MarkAll(WriteCall call, List<T> all)
        {
            // Every entity is checked before any is marked.
            var tables = new List<WritableTable>(all.Count);
            foreach (var entity in all)
            {
                ArgumentNullException.ThrowIfNull(entity);
                tables.Add(await call.Table(entity, typeof(T)).ConfigureAwait(false));
            }

            foreach (var (table, entity) in tables.Zip(all)) mark(Changes, table, entity);
            return true;
        }
    }
}
