using Rowan.Core.Mapping;
using Rowan.Core.Schema;
using Rowan.Core.Sql;

namespace Rowan.Core.Writes;

/// <summary>The part that each column of a table plays in a write, worked out once.</summary>
internal sealed class WritableTable
{
    public WritableTable(StoredTable stored, Storage storage)
    {
        (Stored, Storage, Columns) = (stored, storage, [.. stored.Columns]);
        Key = ColumnSet.Of(Entity.Key);
        Tokens = Where(c => c.Map.IsConcurrencyToken) - Key;
        ReadBack = Where(c => c.Map.IgnoreWrite || c.Catalog.IsComputed);
        All = ColumnSet.Of(Columns);
        Insertable = All - ReadBack;
        Updatable = Insertable - Key - Where(c => c.Catalog.IsAlwaysIdentity);

        var foreign = ColumnSet.Of(Entity.ForeignKeys.SelectMany(key => key.Columns)) | Named(stored.Catalog.ForeignKeys.SelectMany(key => key.Columns));
        var free = Insertable - foreign - Where(c => c.Map.ValueGeneratedNever);
        var singleKey = Entity.Key.Count == 1 ? Key : default;
        Generated = (free & (Where(c => c.Catalog.IsIdentity) | (singleKey & Where(c => c.Catalog.Default is not null)))) | (Insertable & Where(c => c.Map.Sequence is not null));
        NewGuids = ((free & singleKey) - Generated) & Where(c => c.Type.Store.ClrType == typeof(Guid));
        GuidTokens = Tokens & Updatable & Where(c => c.Type.ClrType == typeof(Guid));
        Counters = Tokens & Updatable & Where(c => c.Type.ClrType.IsWholeNumber() && c.Type.Converter is null);
        AutomaticTokens = Counters | GuidTokens | (Tokens - Updatable);

        var setByTrigger = ReadBack & Where(c => c.Catalog is { IsComputed: false, IsIdentity: false } && (c.Map.IsConcurrencyToken || c.Catalog.Default is null));
        NeedsReread = !Dialect.ReturningSeesTriggers && !Key.IsEmpty && !setByTrigger.IsEmpty;
        HasUniqueKey = UniqueKeys(stored.Catalog).Any(key => (key - Key).IsEmpty);
        Immutable = Entity.IsRecord ? Where(c => c.Map.Member?.CanBeAssigned() == false) : default;
        References = [.. Entity.Navigations.Where(navigation => navigation.IsOnDependent)];
        HasLazyMembers = Entity.HasLazyMembers;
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

    /// <summary>The navigations whose foreign key is in this table.</summary>
    public NavigationMap[] References { get; }

    public bool HasLazyMembers { get; }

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

    /// <summary>The catalog's unique keys, those that the class maps in full.</summary>
    public IEnumerable<ColumnSet> UniqueKeys(CatalogTable catalog) =>
        catalog.UniqueKeys.Prepend(catalog.PrimaryKey).Where(key => key.Count > 0 && key.All(name => Find(name) is not null)).Select(Named);

    public StoredColumn? Find(string name) => Array.Find(Columns, c => c.Catalog.Name == name);

    public void RequireWritable()
    {
        if (Entity.IsReadOnly) throw new ReadOnlyException($"{Entity} is mapped as ReadOnly(), so table '{Entity.QualifiedTable}' cannot be written through it. Remove ReadOnly() from its mapping to write.");
    }

    public void RequireKey(string operation)
    {
        if (Key.IsEmpty)
        {
            throw new MappingException($"{operation} needs a key to find the row, and {Entity} has no key. Give it one with HasKey, or use ExecuteUpdate or ExecuteDelete with a filter.");
        }
    }

    private ColumnSet Named(IEnumerable<string> names) => ColumnSet.Of(names.Select(Find).OfType<StoredColumn>());
}
