using System.Numerics;
using Rowan.Core.Execution;
using Rowan.Core.Mapping;

namespace Rowan.Core.Writes;

/// <summary>Sends changes in the order given, in as few statements and round trips as their keys allow.</summary>
internal sealed class ChangeBatch(IReadOnlyList<RowChange> changes, bool async, CancellationToken cancellationToken)
{
    // Past this, a longer INSERT takes more time to parse and bind than it saves.
    private const int ParametersPerInsert = 1024;
    private const int LongestExactInsert = 8;
    private const int CommandsPerTrip = 500;

    private readonly List<Command> _commands = [];
    private readonly List<(RowStatement Statement, int First)> _sent = [];
    private readonly List<object?[]> _returned = [];

    /// <summary>One statement that can touch only one row needs no transaction.</summary>
    private bool IsAtomicByItself => changes switch
    {
        [] or [{ Action: RowAction.Read }] => true,
        [var only] => !only.Table.NeedsReread && (only.Action == RowAction.Insert || only.Table.HasUniqueKey),
        _ => false,
    };

    /// <summary>Stores all of the changes or none.</summary>
    public async ValueTask Send(Session session) =>
        await (IsAtomicByItself ? Run(session) : session.Atomically(Run, async, cancellationToken)).ConfigureAwait(false);

    /// <summary>Sends the changes with no transaction around them.</summary>
    public async ValueTask<bool> Run(Session session)
    {
        for (var next = 0; next < changes.Count; _commands.Clear(), _sent.Clear())
        {
            next = Gather(next);
            if (Recording.Current is { } recording && !_sent.Exists(sent => NeedsAnswer(sent.Statement, changes[sent.First])))
            {
                _commands.ForEach(recording.Add);
                continue;
            }

            try
            {
                await session.Batch(_commands, OnRow, OnDone, async, cancellationToken).ConfigureAwait(false);
            }
            catch (ConstraintViolationException error)
            {
                throw WriteErrors.Refused(error, _sent.Select(sent => changes[sent.First]));
            }
        }

        return Rereads() is not { } rereads || await new ChangeBatch(rereads, async, cancellationToken).Run(session).ConfigureAwait(false);
    }

    /// <summary>Whether a preview must stop at it: it fills an entity, or what comes next depends on whether it met a row.</summary>
    private static bool NeedsAnswer(RowStatement statement, RowChange first) =>
        !statement.Shape.Returned.IsEmpty || (first.MayMiss && first.Row.Entity is not null);

    /// <summary>The reads that fetch what triggers have put into the written rows, or null if none is needed.</summary>
    private List<RowChange>? Rereads()
    {
        List<RowChange>? rereads = null;
        for (var i = 0; i < changes.Count; i++)
        {
            if (changes[i] is not { Table.NeedsReread: true, MetRow: true, Action: RowAction.Insert or RowAction.Update, Row: var row }) continue;
            if (row.Entity is null || changes[i].IsBulk) continue;
            row.Original = null;
            (rereads ??= []).Add(RowChange.Read(row, row.Table.Key, row.Table.ReadBack));
        }

        return rereads;
    }

    /// <summary>Builds the commands of one round trip, which ends before a row that needs a key generated in it.</summary>
    private int Gather(int next)
    {
        StatementShape shape = default;
        var first = next;
        for (; next < changes.Count && _commands.Count < CommandsPerTrip && !changes[next].MustWait; next++)
        {
            // The update that closes a cycle changes values that the row's insert has yet to take.
            if (changes[next].Follows is not null && changes[first].Follows is null)
            {
                Add(shape, first, next);
                first = next;
            }

            var own = changes[next].Prepare();
            changes[next].AwaitsValues = !own.Returned.IsEmpty;
            if (next > first && own == shape && changes[next].Table == changes[first].Table) continue;
            Add(shape, first, next);
            (shape, first) = (own, next);
        }

        Add(shape, first, next);
        return next;
    }

    private void Add(StatementShape shape, int first, int end)
    {
        var most = end - first > 1 ? RowsPerStatement(shape, changes[first].Table) : 1;
        RowStatement? statement = null;
        while (first < end)
        {
            // Lengths are rounded so that lists of every size share a few prepared statements.
            var rows = Math.Min(end - first, most);
            if (rows > LongestExactInsert) rows = 1 << BitOperations.Log2((uint)rows);
            if (statement?.Shape.Rows != rows) statement = changes[first].Table.Statements.For(shape with { Rows = rows });
            _commands.Add(statement.Bind(changes, first));
            _sent.Add((statement, first));
            first += rows;
        }
    }

    private static int RowsPerStatement(StatementShape shape, WritableTable table)
    {
        var canPair = shape.Returned.IsEmpty || (shape.Conflict == OnConflict.Fail && (table.Dialect.ReturnsRowsInOrder || RisingKey(shape, table) >= 0));
        return shape.Action == RowAction.Insert && !shape.Written.IsEmpty && canPair ? Math.Max(1, ParametersPerInsert / table[shape.Written].Length) : 1;
    }

    /// <summary>The place, among the returned columns, of an identity that the insert generates; or -1.</summary>
    private static int RisingKey(StatementShape shape, WritableTable table) =>
        Array.FindIndex(table[shape.Returned], column => column.Catalog.IsIdentity && column.Type.ClrType.IsWholeNumber());

    private void OnRow(int index, Row row) => _returned.Add(_sent[index].Statement.Shape.Returned.IsEmpty ? [] : _sent[index].Statement.Read(row));

    private void OnDone(int index, long changed)
    {
        var (shape, first) = (_sent[index].Statement.Shape, _sent[index].First);
        var head = changes[first];
        var met = shape.Action == RowAction.Read || !shape.Returned.IsEmpty ? _returned.Count : changed;

        // A view's trigger, or one that routes rows to another table, stores a row and counts none.
        if (shape is { Action: RowAction.Insert, Conflict: OnConflict.Fail, Returned.IsEmpty: true }) met = shape.Rows;
        if (met < shape.Rows && !head.MayMiss) throw WriteErrors.Missed(head);
        if (met > shape.Rows && head.Row.Entity is not null) throw WriteErrors.KeyIsNotUnique(head.Table, met);

        if (_returned.Count > 1 && !head.Table.Dialect.ReturnsRowsInOrder && RisingKey(shape, head.Table) is >= 0 and var key)
        {
            _returned.Sort((left, right) => Comparer<object>.Default.Compare(left[key], right[key]));
        }

        for (var i = 0; i < shape.Rows; i++)
        {
            var change = changes[first + i];
            (change.MetRow, change.AwaitsValues) = (met > 0, false);
            if (i >= _returned.Count) continue;
            var ordinal = 0;
            foreach (var column in shape.Returned) change.Row.Fill(column, _returned[i][ordinal++]);
        }

        _returned.Clear();
    }
}
