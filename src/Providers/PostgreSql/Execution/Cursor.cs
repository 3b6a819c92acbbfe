using System.Diagnostics.CodeAnalysis;
using System.Runtime.ExceptionServices;
using Npgsql;
using Rowan.Core.Execution;
using Rowan.PostgreSql.Values;

namespace Rowan.PostgreSql.Execution;

/// <summary>
/// A stream on a connection that others use too. It fetches small batches, between which the connection is free, and it does not see
/// later writes. On a caller's connection with no transaction it opens one, and commits that as soon as the connection is needed:
/// the server then holds the remaining rows for it.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "Close disposes it.")]
internal sealed class Cursor : Rows
{
    // Batches of 20, 80, 400, 500, 500… end on each thousand, where those of lazy loading do.
    private const int FirstBatch = 20;
    private const int LargestBatch = 500;

    // A cancel aborts the transaction, so a fetch that is about to end is given the time.
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(100);
    private static long s_declared;

    private readonly Sender _sender;
    private readonly string _name = FormattableString.Invariant($"rowan_{Interlocked.Increment(ref s_declared)}");
    private readonly CancellationToken _cancellationToken;
    private readonly CancellationTokenSource _impatience = new();
    private readonly CancellationTokenRegistration _registration;
    private NpgsqlDataReader? _reader;
    private Row? _row;
    private ExceptionDispatchInfo? _error;
    private long _fetched;
    private int _missing;
    private bool _isAhead;
    private bool _isBatchRead = true;
    private bool _exists;

    private Cursor(Sender sender, CancellationToken cancellationToken)
    {
        _sender = sender;
        _cancellationToken = cancellationToken;
        _registration = cancellationToken.UnsafeRegister(static source => ((CancellationTokenSource)source!).CancelAfter(Grace), _impatience);
    }

    public override Row Current => _row!;

    public static async ValueTask<Rows> Open(Sender sender, Command command, bool async, CancellationToken cancellationToken)
    {
        var cursor = new Cursor(sender, cancellationToken);
        var holds = sender.Begin();
        sender.Occupant = holds ? cursor : null;
        try
        {
            var declare = $"DECLARE {cursor._name} NO SCROLL CURSOR {(holds ? "WITH HOLD " : "")}FOR {command.Sql}";
            await sender.Run(declare, Scripts.Verbatim(command.Sql, command.Arguments), async, cursor._impatience.Token).ConfigureAwait(false);
            cursor._exists = true;
            return cursor;
        }
        catch
        {
            await cursor.Close(async).ConfigureAwait(false);
            cancellationToken.ThrowIfCancellationRequested();
            throw;
        }
    }

    public override ValueTask<bool> Next(bool async)
    {
        _cancellationToken.ThrowIfCancellationRequested();
        if (_isAhead)
        {
            _isAhead = false;
            return new(true);
        }

        return Move(async);
    }

    public override async ValueTask<bool> Pause(bool async)
    {
        _isAhead = await Read(async).ConfigureAwait(false);

        // An occupant leaves its reader open, so that Npgsql refuses the owner's statements, which would join the hidden transaction.
        if (!_isAhead && _sender.Occupant != this)
        {
            await CloseReader(async).ConfigureAwait(false);
        }

        return !_isAhead;
    }

    /// <summary>Ends the hidden transaction, so that the statement that needs the connection commits by itself.</summary>
    public async ValueTask StepAside(bool async)
    {
        if (!_isBatchRead)
        {
            throw new InvalidOperationException("The connection is in the middle of a row. Run other statements in the loop around the query, not inside its Select.");
        }

        _sender.Occupant = null;
        try
        {
            await CloseReader(async).ConfigureAwait(false);
            await _sender.Commit("SELECT", async).ConfigureAwait(false);
        }
        catch (PostgresException error)
        {
            // The commit ran the rest of the query, so the error is the stream's.
            (_error, _exists) = (ExceptionDispatchInfo.Capture(error), false);
        }
    }

    public override async ValueTask Close(bool async)
    {
        _registration.Dispose();
        _impatience.Dispose();
        try
        {
            await CloseReader(async).ConfigureAwait(false);
            if (_sender.Occupant != this)
            {
                await _sender.MakeFree(async).ConfigureAwait(false);
            }

            await (_exists ? _sender.Run($"CLOSE {_name}", async) : default).ConfigureAwait(false);
            await (_exists && _sender.Occupant == this ? _sender.Commit("SELECT", async) : default).ConfigureAwait(false);
        }
        catch (Exception error) when (error is NpgsqlException or InvalidOperationException)
        {
            // The cursor went with a failed transaction or a broken connection, which the next statement reports.
        }
        finally
        {
            if (_sender.Occupant == this)
            {
                _sender.Occupant = null;
                await _sender.Rollback(async).ConfigureAwait(false);
            }
        }
    }

    private async ValueTask<bool> Move(bool async)
    {
        if (await Read(async).ConfigureAwait(false)) return true;

        _error?.Throw();
        await CloseReader(async).ConfigureAwait(false);
        if (_missing > 0) return false;

        if (_sender.Occupant != this)
        {
            await _sender.MakeFree(async).ConfigureAwait(false);
        }

        _missing = (int)Math.Clamp(4 * _fetched, FirstBatch, LargestBatch);
        _fetched += _missing;
        try
        {
            _reader = await _sender.Read(FormattableString.Invariant($"FETCH {_missing} FROM {_name}"), [], async, _impatience.Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException error)
        {
            throw new OperationCanceledException(error.Message, error, _cancellationToken);
        }

        (_row, _isBatchRead) = (new PostgresRow(_reader), false);
        return await Read(async).ConfigureAwait(false);
    }

    private async ValueTask<bool> Read(bool async)
    {
        _isBatchRead = _isBatchRead || !(async ? await _reader!.ReadAsync(_impatience.Token).ConfigureAwait(false) : _reader!.Read());
        _missing -= _isBatchRead ? 0 : 1;
        return !_isBatchRead;
    }

    private ValueTask CloseReader(bool async)
    {
        (var reader, _reader, _isBatchRead) = (_reader, null, true);
        return reader?.Dispose(async) ?? default;
    }
}
