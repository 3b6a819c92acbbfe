using Rowan.Core.Mapping;

namespace Rowan.Core.Schema;

/// <summary>Compares classes with the catalog as it is now, and goes on after each mismatch so that all are found.</summary>
internal sealed class ModelValidator(Storage storage, ICatalog catalog)
{
    private readonly List<ModelMismatch> _found = [];

    public async ValueTask<IReadOnlyList<ModelMismatch>> Validate(IEnumerable<Type> moreClasses, bool async, CancellationToken cancellationToken)
    {
        var tables = await catalog.ReadAll(async, cancellationToken).ConfigureAwait(false);
        var byName = tables.ToLookup(t => t.Name);
        var classes = storage.Settings.Classes.Concat(storage.UsedClasses).Concat(moreClasses).Distinct().ToList();
        foreach (var entity in Map(classes, storage.EmptyModel(tables)))
        {
            // The list has no temporary tables or partitions, and only the engine knows which other spellings find a table.
            var table = byName[entity.Table].FirstOrDefault(t => entity.Schema is null ? t.IsInDefaultSchema : t.Schema == entity.Schema)
                ?? await catalog.ReadTable(entity.Schema, entity.Table, async, cancellationToken).ConfigureAwait(false);
            if (table is not null) Check(entity, table);
            else if (!IsMereBase(entity.ClrType, classes)) _found.Add(TableBinder.MissingTable(entity, tables));
        }

        return _found;
    }

    private IReadOnlyList<EntityMap> Map(List<Type> classes, Model model)
    {
        if (TryAdd(model, classes) is null) return model.Entities;
        foreach (var type in classes)
        {
            if (TryAdd(model, [type]) is not { } error || _found.Exists(m => m.Message == error.Message)) continue;
            var hasNoTable = model.Schema?.Candidates(type, storage.Settings.For(type)).Count == 0;
            if (!hasNoTable || !IsMereBase(type, classes))
            {
                _found.Add(new(hasNoTable ? MismatchKind.MissingTable : MismatchKind.Mapping, type, null, error.Message));
            }
        }

        return model.Entities;
    }

    private static MappingException? TryAdd(Model model, List<Type> classes)
    {
        try
        {
            model.Add(classes);
            return null;
        }
        catch (MappingException error)
        {
            return error;
        }
    }

    private bool IsMereBase(Type type, List<Type> classes) =>
        storage.Settings.For(type).Table is null && classes.Exists(other => other.IsSubclassOf(type));

    private void Check(EntityMap entity, CatalogTable table)
    {
        var columns = storage.Binder.Bind(entity, table, _found.Add);
        columns.ForEach(CheckType);

        // The catalog knows neither the keys of a view nor where it has nulls.
        if (table.IsView) return;
        foreach (var column in columns.Where(c => c.Map.Member is not null)) CheckNullability(column, table);
        CheckKey(entity, table);
        if (!entity.IsReadOnly) CheckInserts(entity, table);
    }

    // Such a column can be read until the first value that does not fit, so binding lets it pass.
    private void CheckType(StoredColumn column)
    {
        var (stored, type) = (column.Type.Store.ClrType, column.Catalog.Type);
        if (column.Map.ColumnType is null && (!storage.Dialect.IsDeclaredFor(stored, type) || (stored.IsWholeNumber() && type.Scale > 0)))
        {
            _found.Add(new(MismatchKind.Type, column.Map,
                $"{column.Map.Describe()} is stored as {Names.Show(stored)}, but its column is declared '{type.Declared}'. " +
                "Change the member's type, use Coerce, or say what the column holds with HasColumnType."));
        }
    }

    private void CheckNullability(StoredColumn column, CatalogTable table)
    {
        var (map, stored) = (column.Map, column.Catalog);
        if (!map.IsNullable && stored.IsNullable && !stored.IsComputed && !table.PrimaryKey.Contains(stored.Name))
        {
            _found.Add(new(MismatchKind.Nullability, map, $"{map.Describe()} cannot be null, but its column can. "
                + "Make the member nullable, or the column NOT NULL."));
        }
        else if (map is { IsNullable: true, StatesNullability: true, IgnoreWrite: false, Entity.IsReadOnly: false }
            && stored is { IsNullable: false, IsIdentity: false, IsComputed: false })
        {
            _found.Add(new(MismatchKind.Nullability, map, $"{map.Describe()} can be null, but its column cannot. "
                + "Make the member not nullable, or mark it IsRequired()."));
        }
    }

    private void CheckKey(EntityMap entity, CatalogTable table)
    {
        var primaryKey = table.PrimaryKey.Count == 0 ? "it has no primary key" : $"its primary key is {string.Join(" + ", table.PrimaryKey)}";
        var key = entity.Key.Select(column => storage.Binder.Find(table, column.Name)?.Name).ToList();
        if (key.Count == 0 && table.PrimaryKey.Count > 0 && !entity.IsReadOnly && storage.Settings.For(entity.ClrType).Key is null)
        {
            _found.Add(new(MismatchKind.Key, entity.ClrType, null, $"{entity} has no key, but table '{entity.QualifiedTable}' has one: "
                + $"{primaryKey}. Name it with HasKey, or say HasNoKey()."));
        }
        else if (key.Count > 0 && !key.Contains(null)
            && !table.UniqueKeys.Append(table.PrimaryKey).Any(unique => unique.Count > 0 && unique.All(key.Contains)))
        {
            _found.Add(new(MismatchKind.Key, entity.Key[0],
                $"The key of {entity} is {string.Join(" + ", key)}, which nothing makes unique in table '{entity.QualifiedTable}': {primaryKey}. "
                + "Change HasKey, or add a unique constraint."));
        }
    }

    private void CheckInserts(EntityMap entity, CatalogTable table)
    {
        var members = entity.Columns.ToLookup(column => storage.Binder.Find(table, column.Name)?.Name);
        foreach (var column in table.Columns.Where(c => c is { IsNullable: false, Default: null, IsIdentity: false, IsComputed: false }))
        {
            var mapped = members[column.Name].ToList();
            if (mapped.Exists(map => !map.IgnoreWrite || map.Sequence is not null) || entity.Columns.Any(map => map.Rivals.Contains(column.Name)))
            {
                continue;
            }

            _found.Add(new(MismatchKind.UnfilledColumn, entity.ClrType, mapped.FirstOrDefault()?.Member?.Name,
                $"Column '{column.Name}' of table '{entity.QualifiedTable}' is NOT NULL and has no default, "
                + $"and an insert of {entity} would not fill it. {(mapped.Count == 0 ? "Add a member for it" : $"Take IgnoreWrite() off {mapped[0]}")}, "
                + "give the column a default, or mark the class ReadOnly()."));
        }
    }
}
