using System.Linq.Expressions;
using System.Reflection;
using System.Text.Json;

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

/// <summary>What was said of one class and of its bases. Members go by name.</summary>
internal sealed class EntitySettings
{
    public string? Table { get; set; }

    public string? Schema { get; set; }

    /// <summary>Null leaves the key to convention; empty means that there is none.</summary>
    public string[]? Key { get; set; }

    public bool IsReadOnly { get; set; }

    public HashSet<string> Ignored { get; } = [];

    public Dictionary<string, PropertySettings> Properties { get; } = [];

    public List<RelationshipSettings> Relationships { get; } = [];

    public void Ignore(string member)
    {
        Ignored.Add(member);
        Properties.Remove(member);
        Relationships.RemoveAll(r => r.Navigation == member);
    }

    public PropertySettings Property(string member)
    {
        Ignored.Remove(member);
        if (!Properties.TryGetValue(member, out var property)) Properties[member] = property = new();
        return property;
    }

    public void Relate(RelationshipSettings relationship)
    {
        if (relationship.Navigation is { } member)
        {
            Ignored.Remove(member);
            Relationships.RemoveAll(r => r.Navigation == member);
        }

        Relationships.Add(relationship);
    }
}

internal sealed class PropertySettings
{
    public string? Column { get; set; }

    public string? ColumnType { get; set; }

    public bool? IsRequired { get; set; }

    public Converter? Converter { get; set; }

    public JsonSerializerOptions? JsonOptions { get; set; }

    public bool IgnoreWrite { get; set; }

    public bool KeepOnReload { get; set; }

    public bool IsConcurrencyToken { get; set; }

    public bool ValueGeneratedNever { get; set; }

    public string? Sequence { get; set; }
}

/// <summary>A relationship as its owner, the class that called <c>HasOne</c> or <c>HasMany</c>, sees it.</summary>
internal sealed class RelationshipSettings(Type related, string? navigation)
{
    public Type Related => related;

    public string? Navigation => navigation;

    public string? Inverse { get; private set; }

    /// <summary>Whether the other side was spoken of, if only to say that it has no member.</summary>
    public bool NamesInverse { get; private set; }

    public bool OwnerHoldsKey { get; set; }

    public bool IsOneToOne { get; set; }

    public bool IsManyToMany { get; set; }

    /// <summary>The members of the foreign key. For many-to-many, those of the link that refer to the owner.</summary>
    public string[]? KeyMembers { get; set; }

    public string[]? KeyColumns { get; set; }

    public string[]? PrincipalMembers { get; set; }

    public Type? Link { get; set; }

    public string[]? LinkToRelated { get; set; }

    public bool NamesKey => KeyMembers is not null || KeyColumns is not null;

    public void NameInverse(LambdaExpression? inverse) => (Inverse, NamesInverse) = (MemberSelector.Optional(inverse), true);
}

/// <summary>The SQL function that stands for a method of the user's.</summary>
internal sealed record UserFunction(string Name, string? Schema)
{
    /// <summary>The same for a method however it was reflected, and for every instantiation of a generic one.</summary>
    public static (Module, int) KeyOf(MethodInfo method) => (method.Module, method.MetadataToken);
}
