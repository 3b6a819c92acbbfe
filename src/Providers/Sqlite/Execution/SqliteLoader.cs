using Microsoft.Data.Sqlite;
using Rowan.Core.Writes;
using Rowan.Sqlite.Values;
using SQLitePCL;

namespace Rowan.Sqlite.Execution;

/// <summary>A bulk load as one prepared INSERT, bound and stepped for each row.</summary>
internal sealed class SqliteLoader(Stepper stepper, BulkPlan plan, bool async, CancellationToken cancellationToken) : BulkLoader
{
    private readonly Binder[] _binders = Array.ConvertAll(plan.Values, value => value.Wrap<Binder>(typeof(Binder<>)));
    private Prepared? _statement;

    // Only the first row, and one that meets a lock, can have to wait.
    public override ValueTask Write(object entity)
    {
        if (_statement is null) return WriteFirst(entity);
        raw.sqlite3_reset(_statement.Handle);
        Bind(_statement.Handle, entity);
        var step = stepper.Start(_statement, async, cancellationToken);
        return step.IsCompletedSuccessfully ? default : new(step.AsTask());
    }

    public override ValueTask Close()
    {
        if (_statement is not null) StatementCache.Return(_statement);
        return default;
    }

    private async ValueTask WriteFirst(object entity)
    {
        _statement = await stepper.Prepare(plan.Command.Sql, async, cancellationToken).ConfigureAwait(false);
        await Write(entity).ConfigureAwait(false);
    }

    private void Bind(sqlite3_stmt statement, object entity)
    {
        Span<byte> buffer = stackalloc byte[Cell.BufferSize];
        for (var i = 0; i < _binders.Length; i++)
        {
            if (_binders[i].CellOf(entity, buffer).Bind(statement, i + 1) is not raw.SQLITE_OK and var code)
            {
                SqliteException.ThrowExceptionForRC(code, raw.sqlite3_db_handle(statement));
            }
        }
    }

    private abstract class Binder
    {
        public abstract Cell CellOf(object entity, Span<byte> buffer);
    }

    private sealed class Binder<T>(BulkValue<T> value) : Binder
    {
        private readonly SqliteType<T> _type = (SqliteType<T>)value.Column.Type.Store;

        public override Cell CellOf(object entity, Span<byte> buffer) => value.TryGet(entity, out var stored) ? _type.Store(stored, buffer) : Cell.Null;
    }
}
