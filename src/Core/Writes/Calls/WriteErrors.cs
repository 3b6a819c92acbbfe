namespace Rowan.Core.Writes;

/// <summary>The ways in which writing an entity can fail. None shows a value, since a key may be private.</summary>
internal static class WriteErrors
{
    public static ConcurrencyException Missed(RowChange change)
    {
        var table = change.Table;
        if (change is { Action: RowAction.Insert, Conflict: OnConflict.Fail })
        {
            return new($"Table '{table.Entity.QualifiedTable}' did not take every {table.Entity} that was inserted, so their keys are unknown. "
                + "Look for a trigger or conflict clause that drops rows.");
        }

        var verb = change.Action switch { RowAction.Delete => "delete", RowAction.Read => "reload", _ => "update" };
        var tokens = change.Action == RowAction.Read ? [] : table[table.Tokens];
        return new(tokens.Length == 0
            ? $"Cannot {verb} this {table.Entity}: table '{table.Entity.QualifiedTable}' has no row with its key. "
                + "It was deleted, or never inserted; Save inserts it."
            : $"Cannot {verb} this {table.Entity}: its row in table '{table.Entity.QualifiedTable}' is gone, "
                + $"or {string.Join(" or ", tokens.Select(token => token.Map))} has changed since it was read. Reload it and try again.");
    }

    /// <summary>Adds what was being written, since SQLite names no table for a foreign key or a check, and no engine names a class.</summary>
    public static ConstraintViolationException Refused(ConstraintViolationException error, IEnumerable<RowChange> sent)
    {
        var writes = sent.Select(change => (change.Action, change.Table.Entity)).Distinct()
            .Select(write => $"{write.Action.ToString().ToLowerInvariant()} {write.Entity} (table '{write.Entity.QualifiedTable}')");
        return new(error.Kind, $"{error.Message} It was asked to {string.Join(" and ", writes)}.", error.InnerException!);
    }

    public static ReadOnlyException ReadOnly(EntityMap entity) =>
        new($"{entity} is mapped as ReadOnly(), so table '{entity.QualifiedTable}' cannot be written through it. "
            + "Remove ReadOnly() from its mapping to write.");

    public static MappingException NoKey(EntityMap entity, string operation) =>
        new($"{operation} needs a key to find the row, and {entity} has no key. "
            + "Give it one with HasKey, or use ExecuteUpdate or ExecuteDelete with a filter.");

    public static MappingException KeyFromView(WritableTable table) =>
        new($"This {table.Entity} has no key yet, and {table.Dialect.Name} cannot tell which one view '{table.Entity.QualifiedTable}' would give it. "
            + "Give it its key, or insert into the table beneath the view.");

    public static MappingException KeyIsNotUnique(WritableTable table, long rows) =>
        new($"The key of {table.Entity} names {rows} rows of table '{table.Entity.QualifiedTable}', so nothing was changed. "
            + "Give HasKey columns that are unique.");

    public static InvalidOperationException KeyChanged(WritableTable table) =>
        new($"The key of a tracked {table.Entity} was changed, and a key names its row for good. "
            + "Put it back; to move a row, remove it and add a new one, or use ExecuteUpdate.");

    public static InvalidOperationException UnsavedPrincipal(NavigationMap navigation) =>
        new($"{navigation} holds a {navigation.Target} that is not stored yet, so there is no key to refer to. "
            + "Insert that first, or add both to a unit of work and call SaveChanges.");

    public static InvalidOperationException RequiredPrincipal(NavigationMap navigation) =>
        new($"{navigation} was set to null, but its foreign key {navigation.ForeignKey} cannot be null. "
            + $"Give it another {navigation.Target}, or remove the {navigation.Source}.");

    public static InvalidOperationException Cycle(IEnumerable<RowChange> stuck) =>
        new($"New rows of {string.Join(" and ", stuck.Select(change => change.Table.Entity).Distinct())} need each other's generated keys, "
            + "so none can be inserted first. Make one of the foreign keys nullable, or give the rows their keys.");
}
