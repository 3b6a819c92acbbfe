using System.Reflection;

namespace Rowan.Core.Mapping;

/// <summary>A class whose columns and key are known, but whose navigations still need their foreign keys.</summary>
internal sealed record Draft(EntityMap Entity, EntitySettings Settings, IReadOnlyList<NavigationDraft> Navigations);

/// <summary>A member that leads to another class. It is settled once it has a <see cref="Key"/>.</summary>
internal sealed class NavigationDraft(EntityMap source, MemberInfo member, Type target, bool isCollection)
{
    public EntityMap Source => source;

    public MemberInfo Member => member;

    public Type Target => target;

    public bool IsCollection => isCollection;

    public bool IsLazy => member.ValueType().IsMadeFrom(typeof(Ref<>)) || member.ValueType().IsMadeFrom(typeof(Many<>));

    public ForeignKey? Key { get; set; }

    public bool IsOnDependent { get; set; }

    public ForeignKey? LinkToTarget { get; set; }

    public override string ToString() => $"{source}.{member.Name}";
}

/// <summary>The classes that are joining the model together, beside those already in it, which are not touched before <see cref="Finish"/>.</summary>
internal sealed class Drafts(ClassMapper mapper, IReadOnlyList<EntityMap> finished)
{
    private readonly Dictionary<Type, EntityMap> _entities = finished.ToDictionary(e => e.ClrType);
    private readonly OrderedDictionary<EntityMap, Draft> _drafts = [];
    private readonly Dictionary<EntityMap, List<ForeignKey>> _keys = [];

    public IEnumerable<Draft> New => _drafts.Values;

    public IEnumerable<EntityMap> All => _entities.Values;

    public EntityMap this[Type type] => _entities[type];

    /// <summary>Drafts a class and all that it leads to.</summary>
    public void Reach(Type root)
    {
        var waiting = new Queue<(Type Type, NavigationDraft? Via)>([(root, null)]);
        while (waiting.TryDequeue(out var next))
        {
            if (_entities.ContainsKey(next.Type)) continue;
            var draft = Add(Map(next.Type, next.Via));
            foreach (var navigation in draft.Navigations) waiting.Enqueue((navigation.Target, navigation));
            foreach (var type in draft.Settings.Relationships.SelectMany(r => new[] { r.Related, r.Link }).OfType<Type>()) waiting.Enqueue((type, null));
        }
    }

    /// <summary>The mapping of a class of Rowan's own, which has neither settings nor navigations.</summary>
    public EntityMap GetOrAdd(Type type, Func<EntityMap> map) => _entities.GetValueOrDefault(type) ?? Add(new Draft(map(), new(), [])).Entity;

    /// <summary>The draft of a class, or null if it is already in the model.</summary>
    public Draft? Of(EntityMap entity) => _drafts.GetValueOrDefault(entity);

    public IReadOnlyList<NavigationDraft> NavigationsOf(EntityMap entity) => Of(entity)?.Navigations ?? [];

    public IReadOnlyList<ForeignKey> KeysOf(EntityMap dependent) => _keys.GetValueOrDefault(dependent) ?? dependent.ForeignKeys;

    /// <summary>The one object for a foreign key, however many navigations follow it.</summary>
    public ForeignKey Add(ForeignKey key)
    {
        var keys = KeysOf(key.Dependent);
        if (keys.FirstOrDefault(key.PairsLike) is { } known) return known;
        _keys[key.Dependent] = [.. keys, key];
        return key;
    }

    public IEnumerable<EntityMap> Finish()
    {
        foreach (var (dependent, keys) in _keys) dependent.ForeignKeys = keys;
        foreach (var draft in New)
        {
            draft.Entity.Navigations = [.. draft.Navigations.Select(n => new NavigationMap(n.Member, n.Source, this[n.Target])
            {
                IsCollection = n.IsCollection,
                IsLazy = n.IsLazy,
                ForeignKey = n.Key!,
                IsOnDependent = n.IsOnDependent,
                LinkToTarget = n.LinkToTarget,
            })];
        }

        foreach (var navigation in _drafts.Keys.SelectMany(e => e.Navigations))
        {
            navigation.Inverse = navigation.Target.Navigations.FirstOrDefault(other => navigation.LinkToTarget is null
                ? other.LinkToTarget is null && other.ForeignKey == navigation.ForeignKey && other.IsOnDependent != navigation.IsOnDependent
                : other.LinkToTarget == navigation.ForeignKey && other.ForeignKey == navigation.LinkToTarget);
        }

        return _drafts.Keys;
    }

    private Draft Add(Draft draft)
    {
        _entities.Add(draft.Entity.ClrType, draft.Entity);
        _drafts.Add(draft.Entity, draft);
        return draft;
    }

    private Draft Map(Type type, NavigationDraft? via)
    {
        try
        {
            return mapper.Map(type);
        }
        catch (MappingException error) when (via is not null)
        {
            throw new MappingException($"{via} leads to a class that cannot be mapped. "
                + $"{error.Message} If {via} is no relationship, use Coerce, AsJson or Ignore on it.", error);
        }
    }
}
