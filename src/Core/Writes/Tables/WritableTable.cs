using System.Linq.Expressions;
using Rowan.Core.Mapping;
using Rowan.Core.Schema;
using Rowan.Core.Sql;

namespace Rowan.Core.Writes;

/// <summary>The part that each column of a table plays in a write, worked out once.</summary>
internal sealed class WritableTable
{
    private Func<object, object?[]>? _readValues;

    public WritableTable(StoredTable stored, Storage storage)
    {
        (Stored, Storage, Columns) = (stored, storage, [.. stored.Columns]);
        All = ColumnSet.Of(Columns);
        Key = ColumnSet.Of(Entity.Key);
        Nullable = Where(c => c.IsNullable);
        Converted = Where(c => c.Type.Converter is not null || !(c.Type.ClrType.IsValueType || c.Type.ClrType == typeof(string)));
        Immutable = Entity.IsRecord ? Where(c => c.Map.Member?.CanBeAssigned() == false) : default;
        ReadBack = Where(c => c.Map.IgnoreWrite || c.Catalog.IsComputed);
        Insertable = All - ReadBack;
        Updatable = Insertable - Key - Where(c => c.Catalog.IsAlwaysIdentity);
        (Generated, NewGuids) = FindGenerated();

        Tokens = Where(c => c.Map.IsConcurrencyToken) - Key;
        GuidTokens = Tokens & Updatable & Where(c => c.Type.ClrType == typeof(Guid));
        Counters = Tokens & Updatable & Where(c => c.Type.ClrType.IsWholeNumber() && c.Type.Converter is null);
        AutomaticTokens = Counters | GuidTokens | (Tokens - Updatable);

        UniqueKeys = [.. UniqueKeysIn(stored.Catalog)];
        UniqueColumns = UniqueKeys.Aggregate(default(ColumnSet), (all, key) => all | key);
        HasUniqueKey = UniqueKeys.Any(key => (key - Key).IsEmpty);

        IsOpaqueView = stored.Catalog.IsView && !Dialect.ReturningSeesTriggers;
        NeedsReread = !Dialect.ReturningSeesTriggers && !Key.IsEmpty && Array.Exists(this[ReadBack], MayBeSetByTrigger);
        ReturnedByInsert = NeedsReread ? ReadBack & Key : ReadBack;
        ReturnedByDelete = IsOpaqueView ? Key : default;
        ReturnedByUpdate = (ReturnedByInsert - Key) | ReturnedByDelete;

        Navigations = [.. Entity.Navigations];
        References = Array.FindAll(Navigations, navigation => navigation.IsOnDependent);
        Children = Array.FindAll(Navigations, navigation => !navigation.IsOnDependent);
        Statements = new(this);
    }

    public StoredTable Stored { get; }

    public Storage Storage { get; }

    public EntityMap Entity => Stored.Entity;

    public Dialect Dialect => Storage.Dialect;

    public StoredColumn[] Columns { get; }

    public RowStatements Statements { get; }

    public ColumnSet All { get; }

    public ColumnSet Key { get; }

    public ColumnSet Nullable { get; }

    /// <summary>Columns whose snapshot is not the member's value itself, since that has a converter or can change inside.</summary>
    public ColumnSet Converted { get; }

    public ColumnSet Tokens { get; }

    /// <summary>The tokens that each update raises by one.</summary>
    public ColumnSet Counters { get; }

    /// <summary>The tokens that each update replaces.</summary>
    public ColumnSet GuidTokens { get; }

    /// <summary>The tokens that Rowan or the database advances, and not the user.</summary>
    public ColumnSet AutomaticTokens { get; }

    /// <summary>Columns that only the database writes.</summary>
    public ColumnSet ReadBack { get; }

    public ColumnSet Insertable { get; }

    public ColumnSet Updatable { get; }

    /// <summary>Columns that an insert leaves to the database when their member is unset.</summary>
    public ColumnSet Generated { get; }

    /// <summary>A Guid key that the database does not generate, and that an insert makes up when it is empty.</summary>
    public ColumnSet NewGuids { get; }

    /// <summary>The members of a record that its users cannot assign.</summary>
    public ColumnSet Immutable { get; }

    public ColumnSet ReturnedByInsert { get; }

    public ColumnSet ReturnedByUpdate { get; }

    public ColumnSet ReturnedByDelete { get; }

    /// <summary>The catalog's unique keys, those that the class maps in full.</summary>
    public ColumnSet[] UniqueKeys { get; }

    public ColumnSet UniqueColumns { get; }

    public NavigationMap[] Navigations { get; }

    /// <summary>The navigations whose foreign key is in this table.</summary>
    public NavigationMap[] References { get; }

    /// <summary>The navigations whose foreign key is in another table: collections, and the far ends of one-to-ones.</summary>
    public NavigationMap[] Children { get; }

    /// <summary>A view whose triggers write unseen. No row is counted, so only a returned key shows that one was met; no new key comes back.</summary>
    public bool IsOpaqueView { get; }

    /// <summary>Whether a trigger may set a column after RETURNING has reported it.</summary>
    public bool NeedsReread { get; }

    /// <summary>Whether the database itself promises that the mapped key names at most one row.</summary>
    public bool HasUniqueKey { get; }

    /// <summary>Whether an insert can meet a unique key, and so can say what to do then.</summary>
    public bool CanConflict => Stored.Catalog is { RefusesSkipping: false } and ({ PrimaryKey.Count: > 0 } or { UniqueKeys.Count: > 0 });

    public StoredColumn[] this[ColumnSet set]
    {
        get
        {
            var columns = new List<StoredColumn>();
            foreach (var index in set) columns.Add(Columns[index]);
            return [.. columns];
        }
    }

    public ColumnSet Where(Func<StoredColumn, bool> test) => ColumnSet.Of(Columns.Where(test));

    /// <summary>An entity's values as C# has them, one for each column.</summary>
    public object?[] ValuesOf(object entity) => (_readValues ??= CompileReader())(entity);

    /// <summary>An entity's values as they are stored, out of reach of later changes.</summary>
    public object?[] SnapshotOf(object entity) => ToSnapshot(ValuesOf(entity));

    /// <summary>Turns values into a snapshot, in place.</summary>
    public object?[] ToSnapshot(object?[] values)
    {
        foreach (var column in Converted) values[column] = Columns[column].ToSnapshot(values[column]);
        return values;
    }

    public IEnumerable<ColumnSet> UniqueKeysIn(CatalogTable catalog) =>
        catalog.UniqueKeys.Prepend(catalog.PrimaryKey).Where(key => key.Count > 0 && key.All(name => Find(name) is not null)).Select(Named);

    public StoredColumn? Find(string name) => Array.Find(Columns, c => c.Catalog.Name == name);

    public void RequireWritable()
    {
        if (Entity.IsReadOnly) throw WriteErrors.ReadOnly(Entity);
    }

    public void RequireKey(string operation)
    {
        if (Key.IsEmpty) throw WriteErrors.NoKey(Entity, operation);
    }

    private (ColumnSet ByDatabase, ColumnSet ByRowan) FindGenerated()
    {
        var foreign = ColumnSet.Of([.. Entity.ForeignKeys.SelectMany(key => key.Columns)])
            | Named(Stored.Catalog.ForeignKeys.SelectMany(key => key.Columns));
        var free = Insertable - foreign - Where(c => c.Map.ValueGeneratedNever);
        var freeKey = Entity.Key.Count == 1 ? free & Key : default;

        // The catalog does not say what lies beneath a view, where a whole number as the key is all but always an identity.
        var hasDefault = Where(c => c.Catalog.Default is not null || (Stored.Catalog.IsView && c.Type.Store.ClrType.IsWholeNumber()));
        var generated = (free & Where(c => c.Catalog.IsIdentity)) | (freeKey & hasDefault) | (Insertable & Where(c => c.Map.Sequence is not null));
        return (generated, (freeKey - generated) & Where(c => c.Type.Store.ClrType == typeof(Guid)));
    }

    // A column that nothing else can change or fill is taken to have a trigger, which may be newer than what is known of the table.
    private bool MayBeSetByTrigger(StoredColumn column) => !column.Catalog.IsIdentity
        && (Stored.Catalog.HasTriggers || (!column.Catalog.IsComputed && (column.Map.IsConcurrencyToken || column.Catalog.Default is null)));

    private Func<object, object?[]> CompileReader()
    {
        var (given, entity) = (Expression.Parameter(typeof(object)), Expression.Variable(Entity.ClrType));
        var values = Expression.NewArrayInit(
            typeof(object), Columns.Select(column => Expression.Convert(column.Map.Access.Read(entity), typeof(object))));
        var body = Expression.Block([entity], Expression.Assign(entity, Expression.Convert(given, entity.Type)), values);
        return Expression.Lambda<Func<object, object?[]>>(body, given).Compile();
    }

    private ColumnSet Named(IEnumerable<string> names) => ColumnSet.Of(names.Select(Find).OfType<StoredColumn>());
}
