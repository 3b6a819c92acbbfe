using System.Collections.Concurrent;
using System.Reflection;
using Rowan.Core.Mapping;
using Rowan.Core.Sql;
using Rowan.Core.Writes;

namespace Rowan.Core.Schema;

/// <summary>
/// What one database knows of its classes and their tables. It is thread-safe and does nothing until it is asked.
/// Failures are not kept, so a table that is created later is found then.
/// </summary>
internal sealed class Storage(Action<ModelBuilder>? map, bool inferFromSchema, Dialect dialect)
{
    private readonly Lazy<ModelSettings> _settings = new(() => ModelSettings.Of(map));
    private readonly ConcurrentDictionary<Type, StoredTable> _tables = new();
    private readonly ConcurrentDictionary<Type, SqlType?> _defaultTypes = new();
    private Model? _model;

    public Dialect Dialect => dialect;

    public Predicates Predicates => field ??= new(dialect);

    public ModelSettings Settings => _settings.Value;

    public IEnumerable<Type> UsedClasses => _model?.Entities.Select(e => e.ClrType).Where(type => !InferredLinks.IsLink(type)) ?? [];

    public WritableTables Writable => field ?? Interlocked.CompareExchange(ref field, new(this), null) ?? field;

    public TableBinder Binder => new(dialect, Types);

    private TypeResolver Types => field ??= new(dialect, Settings.Coercions);

    public async ValueTask<Model> Model(ICatalog catalog, bool async, CancellationToken cancellationToken)
    {
        if (_model is { } built) return built;
        var model = EmptyModel(inferFromSchema ? await catalog.ReadAll(async, cancellationToken).ConfigureAwait(false) : []);

        // A configured class with no table may be a mere base, or its table may come later. It fails when it is used.
        model.Add(Settings.Classes.Where(type => model.Schema?.Candidates(type, Settings.For(type)).Count is null or 1));
        return Interlocked.CompareExchange(ref _model, model, null) ?? model;
    }

    /// <summary>A model with no classes yet, which infers from these tables if this database infers at all.</summary>
    public Model EmptyModel(IReadOnlyList<CatalogTable> tables) => new(Settings, type => TypeOf(type) is not null, inferFromSchema ? new(tables) : null);

    /// <summary>A class with its table, or a <see cref="MappingException"/> that lists all that is missing there.</summary>
    public ValueTask<StoredTable> Table(Type entity, ICatalog catalog, bool async, CancellationToken cancellationToken) =>
        _tables.TryGetValue(entity, out var table) ? new(table) : Bind(entity, catalog, async, cancellationToken);

    /// <summary>The mapping of a class. Where it is inferred and fails, the catalog is read again first, since it may have changed.</summary>
    public async ValueTask<EntityMap> Entity(Type type, ICatalog catalog, bool async, CancellationToken cancellationToken)
    {
        var model = await Model(catalog, async, cancellationToken).ConfigureAwait(false);
        try
        {
            return model.Entity(type);
        }
        catch (MappingException) when (inferFromSchema)
        {
            model.Schema = new(await catalog.ReadAll(async, cancellationToken).ConfigureAwait(false));
            return model.Entity(type);
        }
    }

    /// <summary>How a value with no column travels, or null if its type is not a scalar.</summary>
    public SqlType? TypeOf(Type clrType) => _defaultTypes.GetOrAdd(clrType, static (type, storage) => storage.Types.Default(type), this);

    /// <summary>The SQL function that <c>HasFunction</c> gave a method, or null.</summary>
    public UserFunction? Function(MethodInfo method) => Settings.Functions.GetValueOrDefault(UserFunction.KeyOf(method));

    private async ValueTask<StoredTable> Bind(Type type, ICatalog catalog, bool async, CancellationToken cancellationToken)
    {
        var entity = await Entity(type, catalog, async, cancellationToken).ConfigureAwait(false);
        var table = await catalog.ReadTable(entity.Schema, entity.Table, async, cancellationToken).ConfigureAwait(false)
            ?? throw new MappingException(
                TableBinder.MissingTable(entity, await catalog.ReadAll(async, cancellationToken).ConfigureAwait(false)).Message);

        var mismatches = new List<ModelMismatch>();
        var columns = Binder.Bind(entity, table, mismatches.Add);
        if (mismatches.Count > 0) throw new MappingException(string.Join('\n', mismatches));

        for (var i = 0; i < columns.Count; i++)
        {
            var (member, column, unspelled) = columns[i];
            if (member.IsCanonical) continue;
            if (await catalog.ReadSpelling(table, column, unspelled.Store.ClrType, async, cancellationToken).ConfigureAwait(false) is { } spelling)
            {
                columns[i] = new(member, column, Types.Of(member, column.Type with { Spelling = spelling })!);
            }
        }

        return _tables.GetOrAdd(type, new StoredTable(entity, table, columns));
    }
}
