using System.Collections;
using Rowan.Core.Execution;
using Rowan.Linq.Planning;

namespace Rowan.Linq.Execution;

/// <summary>Yields a query's results as its rows arrive. It holds one, or where they have lazy members, a batch that loads together.</summary>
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
        if (_read is null || _batch is not null || _rows is null) return MoveSlowly(null, async);
        var next = _rows.Next(async);
        if (!next.IsCompletedSuccessfully) return MoveSlowly(next, async);
        if (!next.Result) return MoveSlowly(new(false), async);
        Current = _read(_rows.Current, _run!);
        return new(true);
    }

    private async ValueTask<bool> MoveSlowly(ValueTask<bool>? started, bool async)
    {
        if (_plan is null) await Open(async).ConfigureAwait(false);
        if (_batch is null)
        {
            if (!await Advance(started, async).ConfigureAwait(false)) return false;
            Current = Read();
            return true;
        }

        cancellationToken.ThrowIfCancellationRequested();
        if (_batch.Count == 0)
        {
            _run = new(_plan!, call.Values, call.Context);
            while (_batch.Count < LazyBatchSize && await Advance(null, async).ConfigureAwait(false)) _batch.Enqueue(Read());
        }

        if (!_batch.TryDequeue(out var item)) return false;
        Current = item;
        return true;
    }

    private async ValueTask Open(bool async)
    {
        _plan = await call.Plan(async, cancellationToken).ConfigureAwait(false);
        _rows = await call.Context.Session.Query(_plan.Command(call.Values, CommandTraits.Streams), async, cancellationToken).ConfigureAwait(false);
        _run = new(_plan, call.Values, call.Context);
        _batch = _plan.HasLazyMembers ? new() : null;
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
