namespace Rowan.Core.Writes;

/// <summary>
/// Orders changes so that no constraint is broken on the way, as <see cref="Dependencies"/> asks.
/// Rows that are ready together go table by table, and otherwise keep their order.
/// </summary>
internal sealed class WriteOrder
{
    private readonly List<WriteStep> _steps;
    private readonly Dictionary<WritableTable, (int Position, int Ancestors)> _tables = [];
    private readonly List<WriteStep>[] _readyByAction = [[], [], []];
    private readonly List<RowChange> _sorted = [];
    private readonly List<RowChange> _closing = [];
    private int _firstWaiting;

    private WriteOrder(List<RowChange> changes)
    {
        _steps = [.. changes.Select((change, position) => new WriteStep(change, position))];
        foreach (var table in changes.Select(change => change.Table).Distinct()) _tables[table] = (_tables.Count, Ancestors(table.Entity));
        Dependencies.Link(_steps);
    }

    public static List<RowChange> Sort(List<RowChange> changes) => Dependencies.AreAbsent(changes) ? changes : new WriteOrder(changes).Drain();

    private List<RowChange> Drain()
    {
        foreach (var step in _steps.Where(step => step.Waits.Count == 0)) MakeReady(step);
        for (var left = _steps.Count; left > 0;)
        {
            if (Array.Find(_readyByAction, ready => ready.Count > 0) is not { } ready)
            {
                BreakCycle();
                continue;
            }

            var wave = ready.OrderBy(Rank).ToList();
            ready.Clear();
            left -= wave.Count;
            foreach (var step in wave)
            {
                _sorted.Add(step.Change);
                foreach (var follower in step.Followers) Release(follower, step);
            }
        }

        _sorted.AddRange(_closing);
        return _sorted;
    }

    /// <summary>Deletes go from the leaves up, so that a cascade through rows that are not in the save takes none that is.</summary>
    private (int, int, int) Rank(WriteStep step)
    {
        var table = _tables[step.Change.Table];
        return (step.Change.Action == RowAction.Delete ? -table.Ancestors : 0, table.Position, step.Position);
    }

    private static int Ancestors(EntityMap entity)
    {
        List<EntityMap> reached = [entity];
        for (var i = 0; i < reached.Count; i++) reached.AddRange([.. reached[i].ForeignKeys.Select(key => key.Principal).Except(reached)]);
        return reached.Count - 1;
    }

    private void Release(WriteStep follower, WriteStep awaited)
    {
        if (follower.Waits.Remove(awaited) && follower.Waits.Count == 0) MakeReady(follower);
    }

    private void MakeReady(WriteStep step) => _readyByAction[(int)step.Change.Action].Add(step);

    /// <summary>
    /// Opens a cycle where a column can be null for a while. Failing that, it goes ahead with a row that lacks no generated key:
    /// the constraint may be deferred, and the database will say if it is not.
    /// </summary>
    private void BreakCycle()
    {
        var cycle = FindCycle();
        foreach (var (waiter, awaited) in cycle)
        {
            if (!TryReferLater(waiter.Change, awaited.Change) && !TryVacate(awaited.Change, waiter.Waits[awaited])) continue;
            Release(waiter, awaited);
            return;
        }

        var (forced, passedOver) = cycle
            .Where(wait => !wait.Awaited.Change.Row.LacksKey || References(wait.Waiter.Change, wait.Awaited.Change).Count == 0)
            .OrderBy(wait => wait.Waiter.Change.Action == RowAction.Delete || wait.Waiter.Waits[wait.Awaited].IsEmpty)
            .FirstOrDefault();
        Release(forced ?? throw WriteErrors.Cycle(cycle.Select(wait => wait.Waiter.Change)), passedOver);
    }

    private List<(WriteStep Waiter, WriteStep Awaited)> FindCycle()
    {
        while (_steps[_firstWaiting].Waits.Count == 0) _firstWaiting++;
        var (path, at) = (new OrderedDictionary<WriteStep, WriteStep>(), _steps[_firstWaiting]);
        while (path.TryAdd(at, at.Waits.Keys.First())) at = path[at];
        return [.. path.Skip(path.IndexOf(at)).Select(wait => (wait.Key, wait.Value))];
    }

    /// <summary>Inserts a row with a null in place of its new parent, and sets that at the end.</summary>
    private bool TryReferLater(RowChange insert, RowChange parent)
    {
        var (table, references) = (insert.Table, References(insert, parent));
        if (insert.Action != RowAction.Insert || table.Key.IsEmpty || references.Count == 0) return false;
        if (!references.TrueForAll(reference => ColumnSet.Of(reference.Key.Columns).Overlaps(table.Nullable))) return false;

        foreach (var (key, _) in references)
        {
            var update = new RowChange(insert.Row, RowAction.Update) { Match = table.Key, Returned = table.ReturnedByUpdate, Follows = insert };
            update.ReferTo(key, parent);
            _closing.Add(update);
            insert.Release(key);
            insert.Row.Clear(key);
        }

        return true;
    }

    /// <summary>Sets to null the columns of a stored row that are in the way, ahead of its own update or delete.</summary>
    private bool TryVacate(RowChange holder, ColumnSet inTheWay)
    {
        var table = holder.Table;
        var columns = inTheWay & table.Nullable & table.Updatable;

        // A trigger would advance its token, and the row's own statement would then meet a conflict.
        if (columns.IsEmpty || holder.Row.Original is null || !(table.Tokens - table.Updatable).IsEmpty) return false;

        var nulls = new RowValues(table, null) { Original = holder.Row.Original };
        _sorted.Add(new(nulls, RowAction.Update) { Columns = columns, Match = table.Key, MayMiss = true });
        holder.Columns |= columns;
        return true;
    }

    private static List<Principal> References(RowChange child, RowChange parent) => [.. child.Principals.Where(principal => principal.Change == parent)];
}
