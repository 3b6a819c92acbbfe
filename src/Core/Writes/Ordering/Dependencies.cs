using Rowan.Core.Mapping;

namespace Rowan.Core.Writes;

/// <summary>Finds which changes must wait for which: for a parent to be there, for its children to be gone, or for a unique value to be free.</summary>
internal static class Dependencies
{
    /// <summary>Whether the changes are all of one kind and on one table, and none can be in another's way.</summary>
    public static bool AreAbsent(List<RowChange> changes)
    {
        var (table, action) = (changes[0].Table, changes[0].Action);
        foreach (var change in changes)
        {
            if (change.Table != table || change.Action != action) return false;
            if (action == RowAction.Update && change.Columns.Overlaps(table.UniqueColumns)) return false;
        }

        return action == RowAction.Update || !ForeignKeys(table, [table]).Any();
    }

    public static void Link(List<WriteStep> steps)
    {
        var byChange = steps.ToDictionary(step => step.Change);
        foreach (var step in steps)
        {
            foreach (var principal in step.Change.Principals) step.WaitFor(byChange[principal.Change]);
        }

        var byEntity = steps.ToLookup(step => step.Change.Table.Entity);
        var tables = byEntity.Select(group => group.First().Change.Table).ToList();
        foreach (var table in tables)
        {
            foreach (var key in ForeignKeys(table, tables)) FollowForeignKey(key, byEntity[key.Principal], byEntity[key.Dependent]);
            foreach (var key in table.UniqueKeys) FollowUniqueKey(key, [.. table[key].Select(column => column.Map)], byEntity[table.Entity]);
        }
    }

    /// <summary>The foreign keys from one table to the others: the model's, and those that only the database knows.</summary>
    private static IEnumerable<ForeignKey> ForeignKeys(WritableTable table, List<WritableTable> tables)
    {
        var declared = table.Entity.ForeignKeys.Where(key => tables.Exists(other => other.Entity == key.Principal)).ToList();
        var found =
            from key in table.Stored.Catalog.ForeignKeys
            from other in tables
            where other.Stored.Catalog.Name == key.PrincipalTable && other.Stored.Catalog.Schema == key.PrincipalSchema
            let columns = key.Columns.Select(name => table.Find(name)?.Map).ToList()
            let referred = key.PrincipalColumns.Select(name => other.Find(name)?.Map).ToList()
            where !columns.Concat(referred).Contains(null)
            select new ForeignKey(columns!, referred!);
        return declared.Concat(found.Where(key => !declared.Exists(key.PairsLike)));
    }

    /// <summary>Finds the rows that name each other by value, with no navigation between them.</summary>
    private static void FollowForeignKey(ForeignKey key, IEnumerable<WriteStep> parents, IEnumerable<WriteStep> children)
    {
        var (inserted, deleted) = (new Dictionary<object, WriteStep>(Keys.Comparer), new Dictionary<object, WriteStep>(Keys.Comparer));
        foreach (var parent in parents)
        {
            var (action, row) = (parent.Change.Action, parent.Change.Row);
            if (action == RowAction.Delete) deleted.TryAdd(Value(row, key.PrincipalColumns, old: true), parent);
            else if (action == RowAction.Insert && !row.LacksKey) inserted.TryAdd(Value(row, key.PrincipalColumns, old: false), parent);
        }

        if (inserted.Count + deleted.Count == 0) return;
        foreach (var (value, parent) in inserted)
        {
            if (deleted.TryGetValue(value, out var predecessor)) parent.WaitFor(predecessor);
        }

        foreach (var child in children)
        {
            var (change, row) = (child.Change, child.Change.Row);
            var namesByValue = change.Action != RowAction.Delete && !change.RefersToNew(key);
            if (namesByValue && inserted.TryGetValue(Value(row, key.Columns, old: false), out var parent) && parent != child) child.WaitFor(parent);
            if (change.Action != RowAction.Insert && deleted.TryGetValue(Value(row, key.Columns, old: true), out parent) && parent != child)
            {
                parent.WaitFor(child, ColumnSet.Of(key.Columns));
            }
        }
    }

    /// <summary>A row that takes a unique value waits for the row that gives it up.</summary>
    private static void FollowUniqueKey(ColumnSet key, ColumnMap[] columns, IEnumerable<WriteStep> steps)
    {
        var holders = new Dictionary<object, WriteStep>(Keys.Comparer);
        foreach (var step in steps.Where(step => Does(step.Change, RowAction.Delete)))
        {
            if (Value(step.Change.Row, columns, old: true) is var value && !value.Contains(null)) holders.TryAdd(value, step);
        }

        if (holders.Count == 0) return;
        foreach (var step in steps.Where(step => Does(step.Change, RowAction.Insert)))
        {
            if (holders.TryGetValue(Value(step.Change.Row, columns, old: false), out var holder) && holder != step) step.WaitFor(holder, key);
        }

        // An update of the key both gives up a value and takes one.
        bool Does(RowChange change, RowAction action) => change.Action == action || (change.Action == RowAction.Update && change.Columns.Overlaps(key));
    }

    private static object?[] Value(RowValues row, IReadOnlyList<ColumnMap> columns, bool old)
    {
        var values = new object?[columns.Count];
        for (var i = 0; i < values.Length; i++)
        {
            var value = old ? row.ToMatch(columns[i].Index) : row.ToSnapshot(columns[i].Index);

            // The two ends of a foreign key may be whole numbers of different sizes.
            values[i] = value?.GetType().IsWholeNumber() == true ? Convert.ToDecimal(value, null) : value;
        }

        return values;
    }
}
