using Rowan.Core.Execution;

namespace Rowan.Core.Writes;

/// <summary>
/// Streams entities into their table in one transaction, holding none of them. Rows go in runs: a run ends where the table changes,
/// or the set of columns that are left to the database.
/// </summary>
internal sealed class BulkInsert<T>(WriteCall call, IEnumerator<T>? rows, IAsyncEnumerator<T>? asyncRows, IProgress<long>? progress) where T : class
{
    private const int RowsPerReport = 10_000;

    private T? _current;
    private long _count;
    private long _reported;

    public async ValueTask<long> Run()
    {
        await call.Session.Atomically(Load, call.Async, call.CancellationToken).ConfigureAwait(false);
        if (_count > _reported) progress?.Report(_count);
        return _count;
    }

    private async ValueTask<bool> Load(Session session)
    {
        Take(asyncRows is null ? rows!.MoveNext() : await asyncRows.MoveNextAsync().ConfigureAwait(false));
        while (_current is { } first)
        {
            var table = await call.Table(first, typeof(T)).ConfigureAwait(false);
            table.RequireWritable();
            var generated = Unset(table, first);
            if (table.Statements.Bulk(table.Insertable - generated) is { } plan)
            {
                var (async, token) = (call.Async, call.CancellationToken);
                await session.Direct(
                    plan.Command, lease => Pump(lease.StartLoad(plan, async, token), table, generated), async, token).ConfigureAwait(false);
            }
            else
            {
                await Pump(new InsertLoader(call, session, table), table, generated).ConfigureAwait(false);
            }

            if (Recording.Current is not null) break;
        }

        return true;
    }

    private async ValueTask<long> Pump(BulkLoader loader, WritableTable table, ColumnSet generated)
    {
        var (type, before) = (_current!.GetType(), _count);
        try
        {
            do
            {
                call.CancellationToken.ThrowIfCancellationRequested();
                await loader.Write(_current).ConfigureAwait(false);
                if (++_count - _reported == RowsPerReport) Report();
                Take(asyncRows is null ? rows!.MoveNext() : await asyncRows.MoveNextAsync().ConfigureAwait(false));
            }
            while (_current?.GetType() == type && Unset(table, _current) == generated && (_count > 1 || Recording.Current is null));

            await loader.Finish().ConfigureAwait(false);
            return _count - before;
        }
        finally
        {
            await loader.Close().ConfigureAwait(false);
        }
    }

    private void Take(bool hasRow) => _current = hasRow
        ? (asyncRows is null ? rows!.Current : asyncRows.Current) ?? throw new ArgumentException($"Row {_count} is null, so nothing was inserted.")
        : null;

    private void Report()
    {
        _reported = _count;
        progress?.Report(_count);
    }

    private static ColumnSet Unset(WritableTable table, T entity)
    {
        ColumnSet unset = default;
        foreach (var value in table.Statements.GeneratedValues)
        {
            if (value.IsUnset(entity)) unset = unset.With(value.Column.Map.Index);
        }

        return unset;
    }
}

/// <summary>The statement of a bulk load, and the values of its parameters or columns in order.</summary>
internal sealed record BulkPlan(Command Command, BulkValue[] Values);
