using System.Runtime.ExceptionServices;
using Npgsql;
using Rowan.Core.Writes;
using Rowan.PostgreSql.Values;

namespace Rowan.PostgreSql.Execution;

/// <summary>
/// A bulk load as binary COPY. A COPY takes the whole connection, so when the source of the rows needs that for a query,
/// the COPY is ended, and the next row begins another.
/// </summary>
internal sealed class CopyLoader(Sender sender, BulkPlan plan, bool async, CancellationToken cancellationToken) : BulkLoader
{
    private readonly Field[] _fields = Array.ConvertAll(plan.Values, value => value.Wrap<Field>(typeof(Field<>)));
    private NpgsqlBinaryImporter? _importer;
    private ExceptionDispatchInfo? _error;

    public override ValueTask Write(object entity)
    {
        if (async) return WriteAsync(entity);
        var importer = _importer ??= Begin().BeginBinaryImport(plan.Command.Sql);
        importer.StartRow();
        foreach (var field in _fields) field.Write(new(importer, Async: false, default), entity);
        return default;
    }

    public override ValueTask Finish() => End(async);

    /// <summary>Ends the COPY that is under way. Its error is kept, since the statement that it steps aside for may swallow it.</summary>
    public async ValueTask End(bool async)
    {
        _error?.Throw();
        try
        {
            if (async && _importer is not null) await _importer.CompleteAsync(cancellationToken).ConfigureAwait(false);
            else _importer?.Complete();
        }
        catch (Exception error)
        {
            _error = ExceptionDispatchInfo.Capture(error);
            throw;
        }
        finally
        {
            await Close(async).ConfigureAwait(false);
        }
    }

    public override ValueTask Close() => Close(async);

    private ValueTask Close(bool async)
    {
        (var importer, _importer, sender.Copy) = (_importer, null, null);
        return importer?.Dispose(async) ?? default;
    }

    private async ValueTask WriteAsync(object entity)
    {
        var importer = _importer ??= await Begin().BeginBinaryImportAsync(plan.Command.Sql, cancellationToken).ConfigureAwait(false);
        await importer.StartRowAsync(cancellationToken).ConfigureAwait(false);
        foreach (var field in _fields) await field.Write(new(importer, Async: true, cancellationToken), entity).ConfigureAwait(false);
    }

    private NpgsqlConnection Begin()
    {
        _error?.Throw();
        sender.Copy = this;
        return sender.Connection;
    }

    private abstract class Field
    {
        public abstract Task Write(in CopyTarget target, object entity);
    }

    private sealed class Field<T>(BulkValue<T> value) : Field
    {
        private readonly PostgresType<T> _type = (PostgresType<T>)value.Column.Type.Store;

        public override Task Write(in CopyTarget target, object entity) => value.TryGet(entity, out var stored) ? _type.Copy(target, stored) : target.WriteNull();
    }
}
