using System.Diagnostics.CodeAnalysis;
using Microsoft.Data.Sqlite;
using Rowan.Core.Execution;
using static SQLitePCL.raw;

namespace Rowan.Sqlite.Execution;

/// <summary>
/// What the connections to one database know of each other. SQLite's locks can only be polled, so within the process writers
/// queue here instead, let waiting readers in between them, and move streams out of their way.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A SemaphoreSlim holds nothing to dispose until its wait handle is asked for.")]
internal sealed class SqliteFile(bool isReadOnly)
{
    private const int MostPausesForReaders = 20;

    private readonly SemaphoreSlim _writer = new(1, 1);
    private readonly Lock _lock = new();
    private readonly List<SqliteRows> _open = [];
    private int _waitingReaders;
    private volatile Transaction? _writing;

    public bool IsReadOnly => isReadOnly;

    /// <summary>For a database in memory, the transaction that holds the write lock and has not begun to commit.</summary>
    public Transaction? Writing { get => _writing; set => _writing = value; }

    public async ValueTask EnterAsWriter(TimeSpan patience, bool async, CancellationToken cancellationToken)
    {
        if (!(async ? await _writer.WaitAsync(patience, cancellationToken).ConfigureAwait(false) : _writer.Wait(patience, cancellationToken)))
        {
            throw new SqliteException(
                "SQLite Error 5: 'database is locked'. Another transaction of this RowanDatabase is still open. Inside a transaction, write through its unit of work.",
                SQLITE_BUSY);
        }

        // Commits that follow each other closely would lock readers out for good.
        for (var pauses = 0; Volatile.Read(ref _waitingReaders) > 0 && pauses < MostPausesForReaders; pauses++)
        {
            await Synchronous.Delay(1, async, CancellationToken.None).ConfigureAwait(false);
        }
    }

    public void ExitAsWriter() => _writer.Release();

    /// <summary>Pauses a reader that is locked out. The next writer holds back until it has had another try.</summary>
    public async ValueTask WaitAsReader(int milliseconds, bool async, CancellationToken cancellationToken)
    {
        Interlocked.Increment(ref _waitingReaders);
        try
        {
            await Synchronous.Delay(milliseconds, async, cancellationToken).ConfigureAwait(false);
        }
        finally
        {
            Interlocked.Decrement(ref _waitingReaders);
        }
    }

    public void Opened(SqliteRows rows)
    {
        lock (_lock)
        {
            _open.Add(rows);
        }
    }

    public void Closed(SqliteRows rows)
    {
        lock (_lock)
        {
            _open.Remove(rows);
        }
    }

    /// <summary>Has open results put their remaining rows aside: those of one connection, or of all.</summary>
    public void SetStreamsAside(Stepper? only, CancellationToken cancellationToken)
    {
        SqliteRows[] open;
        lock (_lock)
        {
            open = [.. _open];
        }

        foreach (var rows in open)
        {
            if (only is null || rows.Stepper == only)
            {
                rows.SetAside(cancellationToken);
            }
        }
    }

    public sealed class Transaction
    {
        public long Began { get; } = Environment.TickCount64;
    }
}
