using System.Diagnostics.CodeAnalysis;
using System.Runtime.ExceptionServices;
using Rowan.Core.Execution;

namespace Rowan.Sqlite.Execution;

/// <summary>
/// The rows of a read. An unfinished read holds a lock that stops commits, and may see writes on its own connection.
/// So a writer, on any thread, can have the remaining rows set aside in a <see cref="Spool"/>, from which the reader goes on.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "Close disposes the spool.")]
internal sealed class SqliteRows : Rows
{
    // Who may touch the statement.
    private const int Reader = 0;
    private const int Nobody = 1;
    private const int Writer = 2;

    private readonly Prepared _statement;
    private readonly bool _streams;
    private readonly CancellationToken _cancellationToken;
    private Spool? _spool;
    private ExceptionDispatchInfo? _errorAfterSpool;
    private int _holder = Reader;
    private int _readingThread;
    private bool _isAhead;
    private bool _isLive;
    private bool _isPaused;
    private volatile bool _writerWaits;

    /// <summary>The statement has been stepped once.</summary>
    public SqliteRows(Stepper stepper, Prepared statement, bool hasRow, bool streams, CancellationToken cancellationToken)
    {
        Stepper = stepper;
        _statement = statement;
        _isAhead = _isLive = hasRow;
        _streams = streams;
        _cancellationToken = cancellationToken;
        stepper.OpenResults++;
        stepper.File.Opened(this);
    }

    public Stepper Stepper { get; }

    public override Row Current
    {
        get
        {
            _readingThread = Environment.CurrentManagedThreadId;
            return _statement.Row;
        }
    }

    public override ValueTask<bool> Next(bool async)
    {
        Resume();
        if (_isAhead)
        {
            _isAhead = false;
            return new(true);
        }

        if (_spool is not null && NextFromSpool(_spool)) return new(true);

        return new(_isLive && StepLive());
    }

    public override ValueTask<bool> Pause(bool async)
    {
        _readingThread = 0;
        if (_writerWaits)
        {
            Fill(_cancellationToken);
        }

        _isPaused = true;
        Volatile.Write(ref _holder, Nobody);
        return new(true);
    }

    public override ValueTask Close(bool async)
    {
        Resume();
        _isLive = false;
        DropSpool();
        Stepper.File.Closed(this);
        Stepper.OpenResults--;
        StatementCache.Return(_statement);
        return default;
    }

    /// <summary>Called by a writer. A stream that is in the middle of a row does it itself when it pauses; a list is about to end anyway.</summary>
    public void SetAside(CancellationToken cancellationToken)
    {
        if (_readingThread == Environment.CurrentManagedThreadId)
        {
            // The write comes from client code in this row's projection, which has more columns to read.
            if (_spool is null && _isLive)
            {
                _spool = new(_statement.Handle);
                _spool.Add();
                NextFromSpool(_spool);
            }

            Fill(cancellationToken);
        }
        else if (Interlocked.CompareExchange(ref _holder, Writer, Nobody) == Nobody)
        {
            try
            {
                Fill(cancellationToken);
            }
            finally
            {
                Volatile.Write(ref _holder, Nobody);
            }
        }
        else
        {
            _writerWaits = _streams;
        }
    }

    private void Resume()
    {
        _readingThread = 0;
        if (_isPaused)
        {
            for (SpinWait wait = default; Interlocked.CompareExchange(ref _holder, Reader, Nobody) != Nobody;)
            {
                wait.SpinOnce();
            }

            _isPaused = false;
        }
    }

    private bool StepLive()
    {
        // A statement that has failed or ended would start again at the next step.
        _isLive = false;
        return _isLive = Stepper.Step(_statement.Handle, _cancellationToken);
    }

    private void Fill(CancellationToken cancellationToken)
    {
        _writerWaits = false;
        while (_isLive)
        {
            cancellationToken.ThrowIfCancellationRequested();
            _spool ??= new(_statement.Handle);
            try
            {
                if (StepLive())
                {
                    _spool.Add();
                }
            }
            catch (Exception error)
            {
                // It is the reader's error, due when it has had the rows before it.
                _errorAfterSpool = ExceptionDispatchInfo.Capture(error);
                _isLive = false;
                SQLitePCL.raw.sqlite3_reset(_statement.Handle);
            }
        }
    }

    private bool NextFromSpool(Spool spool)
    {
        _cancellationToken.ThrowIfCancellationRequested();
        if (spool.Next())
        {
            _statement.Row.Statement = spool.Current;
            return true;
        }

        DropSpool();
        _errorAfterSpool?.Throw();
        return false;
    }

    private void DropSpool()
    {
        if (_spool is not null)
        {
            _statement.Row.Statement = _statement.Handle;
            _spool.Dispose();
            _spool = null;
        }
    }
}
