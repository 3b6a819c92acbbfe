using System.Reflection;

namespace Rowan.Core.Mapping;

/// <summary>
/// All that the user told the builders. Calls about a class are kept as changes, so that they can be
/// played again, base class first, for each class that derives from it.
/// </summary>
internal sealed class ModelSettings
{
    private readonly OrderedDictionary<Type, List<Action<EntitySettings>>> _changes = [];

    public Naming Naming { get; set; }

    public Dictionary<Type, Converter> Coercions { get; } = [];

    public Dictionary<(Module, int), UserFunction> Functions { get; } = [];

    public bool IsFrozen { get; private set; }

    /// <summary>The classes that were named and can have rows.</summary>
    public IEnumerable<Type> Classes => _changes.Keys.Where(type => !type.IsAbstract);

    public static ModelSettings Of(Action<ModelBuilder>? map)
    {
        var settings = new ModelSettings();
        map?.Invoke(new ModelBuilder(settings));
        settings.IsFrozen = true;
        return settings;
    }

    public static MappingException Frozen() => new("The model is already built and cannot change. Configure it inside the function given to UseModel.");

    public bool Names(Type type) => _changes.ContainsKey(type);

    public void Record(Type type, Action<EntitySettings> change)
    {
        if (IsFrozen) throw Frozen();
        if (!_changes.TryGetValue(type, out var changes)) _changes[type] = changes = [];
        changes.Add(change);
    }

    public EntitySettings For(Type type)
    {
        var settings = new EntitySettings();
        foreach (var source in type.GetInterfaces().Concat(type.AndBases().Reverse()))
        {
            if (_changes.TryGetValue(source, out var changes)) changes.ForEach(change => change(settings));
        }

        return settings;
    }
}
