using Npgsql;
using Rowan.Core.Execution;
using Rowan.PostgreSql.Values;

namespace Rowan.PostgreSql.Execution;

/// <summary>A result as the server sends it, which keeps its connection busy to the end.</summary>
internal sealed class PostgresRows : Rows
{
    // A cancel request costs a new connection, so a short remainder is read instead.
    private static readonly TimeSpan LongestDrain = TimeSpan.FromMilliseconds(20);

    private readonly PostgresLease _lease;
    private readonly NpgsqlDataReader _reader;
    private readonly CancellationToken _cancellationToken;
    private readonly PostgresLease.Fence _fence;
    private readonly bool _pauses;
    private readonly bool _writes;
    private bool _ended;

    public PostgresRows(PostgresLease lease, NpgsqlDataReader reader, in Command command, bool isShared, PostgresLease.Fence fence, CancellationToken cancellationToken)
    {
        _lease = lease;
        _reader = reader;
        _cancellationToken = cancellationToken;
        _fence = fence;
        _writes = !command.OnlyReads;
        _pauses = command.Has(CommandTraits.Streams) && !isShared && !_writes;
        Current = new PostgresRow(reader);
    }

    public override Row Current { get; }

    public override ValueTask<bool> Next(bool async)
    {
        // Npgsql looks at the token only when it has to wait. A write that has been sent is seen through.
        if (!_writes)
        {
            _cancellationToken.ThrowIfCancellationRequested();
        }

        if (!async) return _reader.Read() ? new(true) : End(async);

        var moving = _reader.ReadAsync(_writes ? default : _cancellationToken);
        return moving.IsCompletedSuccessfully && moving.Result ? new(true) : Finish(moving);
    }

    public override ValueTask<bool> Pause(bool async) => new(_pauses);

    public override async ValueTask Close(bool async)
    {
        if (_ended) return;

        // A cancel would undo a write or abort a transaction. It is for a stream with its own connection, or for when the user asks.
        if (_writes || !(_pauses || _cancellationToken.IsCancellationRequested))
        {
            await End(async).ConfigureAwait(false);
            return;
        }

        _ended = true;
        try
        {
            using var patience = new CancellationTokenSource(LongestDrain);
            using var cancel = patience.Token.UnsafeRegister(static sender => ((Sender)sender!).Cancel(), _lease.Sender);
            await _reader.Dispose(async).ConfigureAwait(false);
        }
        catch (Exception error) when (error is NpgsqlException or OperationCanceledException)
        {
            // Nobody wants the rest of the result, nor its errors.
        }

        await _lease.Lift(_fence, succeeded: false, async).ConfigureAwait(false);
    }

    private async ValueTask<bool> Finish(Task<bool> moving) => await moving.ConfigureAwait(false) || await End(async: true).ConfigureAwait(false);

    // The commit of a lone statement, with its deferred constraints, comes after its last row. Dispose would swallow that error.
    private async ValueTask<bool> End(bool async)
    {
        _ended = true;
        try
        {
            if (async)
            {
                await _reader.CloseAsync().ConfigureAwait(false);
            }
            else
            {
                _reader.Close();
            }
        }
        catch
        {
            await _reader.Dispose(async).ConfigureAwait(false);
            await _lease.Lift(_fence, succeeded: false, async).ConfigureAwait(false);
            throw;
        }

        await _reader.Dispose(async).ConfigureAwait(false);
        await _lease.Lift(_fence, succeeded: true, async).ConfigureAwait(false);
        return false;
    }
}
