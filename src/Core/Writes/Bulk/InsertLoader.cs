using Rowan.Core.Execution;

namespace Rowan.Core.Writes;

/// <summary>Loads by INSERTs of many rows, for what the engine's bulk path cannot take: a sequence, a view, or a type with no binary form.</summary>
internal sealed class InsertLoader(WriteCall call, Session session, WritableTable table) : BulkLoader
{
    private const int RowsPerTrip = 512;

    private readonly List<RowChange> _waiting = [];
    private readonly References _references = new(call);

    public override async ValueTask Write(object entity)
    {
        _waiting.Add(new(new(table, Inserting.Clone(table, entity)), RowAction.Insert) { Columns = table.Insertable, IsBulk = true });
        await _references.Follow(_waiting[^1], null).ConfigureAwait(false);
        if (_waiting.Count == RowsPerTrip) await Finish().ConfigureAwait(false);
    }

    public override async ValueTask Finish()
    {
        await new ChangeBatch(_waiting, call.Async, call.CancellationToken).Run(session).ConfigureAwait(false);
        _waiting.Clear();
    }
}
