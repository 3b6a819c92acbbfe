using System.Text;
using Microsoft.Data.Sqlite;
using Rowan.Core.Execution;
using Rowan.Sqlite.Values;
using SQLitePCL;
using static SQLitePCL.raw;

namespace Rowan.Sqlite.Execution;

/// <summary>
/// Compiles and steps statements on one connection's bare handle, with cancellation and with waiting for locks.
/// SQLite's own busy handler is not used: it blocks its thread, and cannot be cancelled or move a stream out of the way.
/// </summary>
internal sealed class Stepper(SqliteConnection connection, SqliteFile file)
{
    private const int InstructionsPerCheck = 10_000;
    private const int BusySnapshot = SQLITE_BUSY | (2 << 8);

    private readonly sqlite3 _handle = connection.Handle!;
    private readonly StatementCache _cache = new();
    private CancellationToken _stepping;
    private bool _checksCancellation;

    public SqliteFile File => file;

    /// <summary>The results that are open on this connection.</summary>
    public int OpenResults { get; set; }

    public bool IsInTransaction => sqlite3_get_autocommit(_handle) == 0;

    public long Changes => sqlite3_changes(_handle);

    /// <summary>How long to wait for a lock: the connection string's Default Timeout.</summary>
    public TimeSpan Patience => connection.DefaultTimeout > 0 ? TimeSpan.FromSeconds(connection.DefaultTimeout) : Timeout.InfiniteTimeSpan;

    /// <summary>The first statement of a text, to be given to <see cref="StatementCache.Return"/> after use. Null if there is none.</summary>
    public ValueTask<Prepared?> Prepare(string sql, bool async, CancellationToken cancellationToken) =>
        _cache.Take(sql) is { } cached ? new(cached) : Compile(sql, async, cancellationToken);

    /// <summary>The first statement of a text that ends with a zero byte, which spares SQLite a copy, and the length that it took.</summary>
    public async ValueTask<(sqlite3_stmt? Handle, int Length)> Compile(ReadOnlyMemory<byte> text, bool async, CancellationToken cancellationToken)
    {
        for (var started = Environment.TickCount64; ;)
        {
            var code = sqlite3_prepare_v2(_handle, text.Span, out var statement, out var rest);
            if (!IsLocked(code) || HasRunOut(started))
            {
                SqliteException.ThrowExceptionForRC(code, _handle);
                return (statement.IsInvalid ? null : statement, text.Length - rest.Length);
            }

            await Wait(started, isReader: true, async, cancellationToken).ConfigureAwait(false);
        }
    }

    public static byte[] Encode(string sql) => sql.Contains('\0') ? throw Refusals.NulCharacter() : Encoding.UTF8.GetBytes(sql + '\0');

    /// <summary>A statement's first step, which is the one that takes locks. Returns whether there is a row.</summary>
    public ValueTask<bool> Start(Prepared statement, bool async, CancellationToken cancellationToken)
    {
        if (statement.Writes && OpenResults > 0)
        {
            // A scan might otherwise meet the rows that its own loop writes.
            file.SetStreamsAside(this, cancellationToken);
        }

        var code = StepOnce(statement, cancellationToken);
        return IsLocked(code) ? StartWhenFree(statement, code, async, cancellationToken) : new(HasRow(code, cancellationToken));
    }

    public bool Step(sqlite3_stmt statement, CancellationToken cancellationToken) => HasRow(StepOnce(statement, cancellationToken), cancellationToken);

    /// <summary>Runs a statement that has no parameters and no rows.</summary>
    public async ValueTask Run(string sql, bool async, CancellationToken cancellationToken)
    {
        var statement = (await Prepare(sql, async, cancellationToken).ConfigureAwait(false))!;
        try
        {
            await Start(statement, async, cancellationToken).ConfigureAwait(false);
        }
        finally
        {
            StatementCache.Return(statement);
        }
    }

    /// <summary>Takes all that Rowan put on the connection off it.</summary>
    public void Detach()
    {
        _cache.Clear();
        if (_checksCancellation && !_handle.IsClosed)
        {
            sqlite3_progress_handler(_handle, 0, null, null);
        }
    }

    private async ValueTask<Prepared?> Compile(string sql, bool async, CancellationToken cancellationToken)
    {
        var text = Encode(sql);
        var (handle, length) = await Compile(text, async, cancellationToken).ConfigureAwait(false);
        if (handle is null) return null;

        var rest = Encoding.UTF8.GetString(text.AsSpan(length)).TrimEnd('\0');
        var statement = new Prepared(handle, sql, SqlWords.FirstWord(rest) == "" ? null : rest);
        _cache.Add(statement);
        return statement;
    }

    private async ValueTask<bool> StartWhenFree(Prepared statement, int code, bool async, CancellationToken cancellationToken)
    {
        // Readers never hold up BEGIN. They do hold up a commit, except in WAL mode, where it is never busy.
        var waitsForReaders = statement.Word is "COMMIT" or "END" or "RELEASE" || (statement.Writes && statement.Word != "BEGIN");
        for (var started = Environment.TickCount64; IsLocked(code) && !HasRunOut(started) && sqlite3_extended_errcode(_handle) != BusySnapshot;)
        {
            sqlite3_reset(statement.Handle);
            if (waitsForReaders)
            {
                file.SetStreamsAside(null, cancellationToken);
                code = StepOnce(statement, cancellationToken);
                if (!IsLocked(code)) break;

                sqlite3_reset(statement.Handle);
            }

            await Wait(started, isReader: !statement.Writes && !waitsForReaders, async, cancellationToken).ConfigureAwait(false);
            code = StepOnce(statement, cancellationToken);
        }

        return HasRow(code, cancellationToken);
    }

    private ValueTask Wait(long started, bool isReader, bool async, CancellationToken cancellationToken)
    {
        var milliseconds = (int)Math.Clamp((Environment.TickCount64 - started) / 16, 1, 10);
        return isReader ? file.WaitAsReader(milliseconds, async, cancellationToken) : Synchronous.Delay(milliseconds, async, cancellationToken);
    }

    private static bool IsLocked(int code) => (code & 0xFF) is SQLITE_BUSY or SQLITE_LOCKED;

    private bool HasRunOut(long started) => connection.DefaultTimeout > 0 && Environment.TickCount64 - started > connection.DefaultTimeout * 1000L;

    // An interrupt could come just after a commit, and report a stored write as cancelled.
    private int StepOnce(Prepared statement, CancellationToken cancellationToken) => StepOnce(statement.Handle, statement.Word == "COMMIT" ? default : cancellationToken);

    // sqlite3_interrupt would stop every statement on the connection, the stream around this one too. The progress handler stops only this.
    private int StepOnce(sqlite3_stmt statement, CancellationToken cancellationToken)
    {
        if (!cancellationToken.CanBeCanceled) return sqlite3_step(statement);

        cancellationToken.ThrowIfCancellationRequested();
        if (!_checksCancellation)
        {
            sqlite3_progress_handler(_handle, InstructionsPerCheck, static self => ((Stepper)self)._stepping.IsCancellationRequested ? 1 : 0, this);
            _checksCancellation = true;
        }

        _stepping = cancellationToken;
        var code = sqlite3_step(statement);
        _stepping = default;
        return code;
    }

    private bool HasRow(int code, CancellationToken cancellationToken)
    {
        if (code is not (SQLITE_ROW or SQLITE_DONE))
        {
            if (code == SQLITE_INTERRUPT)
            {
                cancellationToken.ThrowIfCancellationRequested();
            }

            FunctionErrors.ThrowIfAny(sqlite3_errmsg(_handle).utf8_to_string());
            SqliteException.ThrowExceptionForRC(code, _handle);
        }

        return code == SQLITE_ROW;
    }
}
