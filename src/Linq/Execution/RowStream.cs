using System.Collections;
using Rowan.Core.Execution;
using Rowan.Linq.Planning;

namespace Rowan.Linq.Execution;

/// <summary>Yields a query's results as its rows arrive. It holds one, or a batch: of a cursor, or of entities whose lazy members load together.</summary>
internal sealed class RowStream<T>(QueryCall call, CancellationToken cancellationToken) : IEnumerator<T>, IAsyncEnumerator<T>
{
    private const int LazyBatchSize = 1000;

    private Plan? _plan;
    private Rows? _rows;
    private QueryRun? _run;
    private Func<Row, QueryRun, T>? _read;
    private Queue<T>? _batch;

    public T Current { get; private set; } = default!;

    object? IEnumerator.Current => Current;

    public bool MoveNext() => Move(async: false).Now();

    public ValueTask<bool> MoveNextAsync() => Move(async: true);

    public void Dispose() => Close(async: false).Now();

    public ValueTask DisposeAsync() => Close(async: true);

    public void Reset() => throw new NotSupportedException("A stream cannot be rewound. Enumerate the query again.");

    /// <summary>Nearly every row is already at hand, and takes this way with no state machine.</summary>
    private ValueTask<bool> Move(bool async)
    {
        if (_read is null || _rows is null || _batch?.Count > 0 || _plan!.HasLazyMembers) return MoveSlowly(null, async);
        var next = _rows.Next(async);
        if (!next.IsCompletedSuccessfully) return MoveSlowly(next, async);
        if (!next.Result) return MoveSlowly(new(false), async);
        Current = _read(_rows.Current, _run!);
        var paused = _rows.Pause(async);
        if (!paused.IsCompletedSuccessfully) return FinishBatch(paused, async);
        return paused.Result ? new(true) : FinishBatch(new(false), async);
    }

    private async ValueTask<bool> MoveSlowly(ValueTask<bool>? started, bool async)
    {
        if (_plan is null) await Open(async).ConfigureAwait(false);
        if (_batch?.Count > 0)
        {
            cancellationToken.ThrowIfCancellationRequested();
            Current = _batch.Dequeue();
            return true;
        }

        if (!await Advance(started, async).ConfigureAwait(false)) return false;

        // Each batch has lazy members of its own. The tracker stays, since it knows how old this result's values are.
        if (_run is null) _run = new(_plan!, call.Values, call.Context);
        else if (_plan!.HasLazyMembers) _run = new(_plan, call.Values, call.Context) { Tracker = _run.Tracker };
        Current = Read();
        return await FinishBatch(PauseIfEnough(async), async).ConfigureAwait(false);
    }

    /// <summary>Reads ahead of <see cref="Current"/> until the connection is free for the statements of the user's loop.</summary>
    private async ValueTask<bool> FinishBatch(ValueTask<bool> paused, bool async)
    {
        for (; !await paused.ConfigureAwait(false) && await Advance(null, async).ConfigureAwait(false); paused = PauseIfEnough(async))
        {
            (_batch ??= new()).Enqueue(Read());
        }

        return true;
    }

    private ValueTask<bool> PauseIfEnough(bool async) => _plan!.HasLazyMembers && 1 + (_batch?.Count ?? 0) < LazyBatchSize ? new(false) : _rows!.Pause(async);

    private async ValueTask Open(bool async)
    {
        _plan = await call.Plan(async, cancellationToken).ConfigureAwait(false);
        _rows = await call.Context.Session.Query(_plan.Command(call.Values, CommandTraits.Streams), async, cancellationToken).ConfigureAwait(false);
    }

    private async ValueTask<bool> Advance(ValueTask<bool>? started, bool async)
    {
        if (_rows is not null && await (started ?? _rows.Next(async)).ConfigureAwait(false)) return true;
        await Close(async).ConfigureAwait(false);
        return false;
    }

    private T Read() => (_read ??= _plan!.Reader!.For<T>(_rows!.Current))(_rows!.Current, _run!);

    private ValueTask Close(bool async)
    {
        (var rows, _rows) = (_rows, null);
        return rows?.Close(async) ?? default;
    }
}
