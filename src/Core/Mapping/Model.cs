using System.Collections.Concurrent;
using Rowan.Core.Mapping;
using Rowan.Core.Schema;

namespace Rowan;

/// <summary>
/// How classes map to tables. What it says of a class's table, columns and key never changes.
/// A class that was not configured joins it by convention on first use.
/// </summary>
public sealed class Model
{
    private readonly ConcurrentDictionary<Type, EntityMap> _byType = new();
    private readonly Lock _growing = new();
    private readonly ModelSettings _settings;
    private readonly Func<Type, bool> _isScalar;
    private volatile EntityMap[] _entities = [];

    internal Model(ModelSettings settings, Func<Type, bool> isScalar, LiveSchema? schema) =>
        (_settings, _isScalar, Schema) = (settings, isScalar, schema);

    /// <summary>The configured classes, those that they lead to, and those that have been used so far.</summary>
    public IReadOnlyList<EntityMap> Entities => _entities.AsReadOnly();

    /// <summary>The catalog that names and keys are inferred from, if they are.</summary>
    internal LiveSchema? Schema { get; set; }

    /// <summary>The mapping of a class.</summary>
    /// <exception cref="MappingException">The class cannot be mapped.</exception>
    public EntityMap Entity<T>() => Entity(typeof(T));

    /// <inheritdoc cref="Entity{T}"/>
    public EntityMap Entity(Type type)
    {
        ArgumentNullException.ThrowIfNull(type);
        if (_byType.TryGetValue(type, out var entity)) return entity;
        Add([type]);
        return _byType[type];
    }

    /// <summary>Maps classes, and those that they lead to, together. They are published only when all of them are right.</summary>
    internal void Add(IEnumerable<Type> types)
    {
        lock (_growing)
        {
            var drafts = new Drafts(new ClassMapper(_settings, _isScalar, Schema), _entities);
            foreach (var type in types) drafts.Reach(type);
            new RelationshipMapper(drafts, new ForeignKeyFinder(drafts, _settings.Naming, Schema), Schema).MapAll();
            _entities = [.. _entities, .. drafts.Finish()];
            foreach (var entity in _entities) _byType.TryAdd(entity.ClrType, entity);
        }
    }
}
