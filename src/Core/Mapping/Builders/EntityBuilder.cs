using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using Rowan.Core.Mapping;

namespace Rowan;

/// <summary>Says how one class, and every class that derives from it, maps to a table.</summary>
public sealed class EntityBuilder<T> where T : class
{
    private readonly ModelSettings _model;

    internal EntityBuilder(ModelSettings model)
    {
        _model = model;
        Record(_ => { });
    }

    /// <summary>Names the table or view, and its schema if that is not the connection's default.</summary>
    public EntityBuilder<T> ToTable(string name, string? schema = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        return Record(e => (e.Table, e.Schema) = (name, schema));
    }

    /// <summary>Names the key: <c>a => a.Id</c>, or <c>a => new { a.X, a.Y }</c>.</summary>
    public EntityBuilder<T> HasKey(Expression<Func<T, object?>> key)
    {
        var members = MemberSelector.Several(key);
        return Record(e => e.Key = members);
    }

    /// <summary>Says that rows have no key, so they are never tracked, found or updated one by one.</summary>
    public EntityBuilder<T> HasNoKey() => Record(e => e.Key = []);

    /// <summary>Leaves a member out of the mapping.</summary>
    public EntityBuilder<T> Ignore(Expression<Func<T, object?>> member)
    {
        var name = MemberSelector.One(member);
        return Record(e => e.Ignore(name));
    }

    /// <summary>Makes every write to this class throw <see cref="ReadOnlyException"/>.</summary>
    public EntityBuilder<T> ReadOnly() => Record(e => e.IsReadOnly = true);

    /// <summary>Configures the column of a member.</summary>
    public PropertyBuilder<TProperty> Property<TProperty>(Expression<Func<T, TProperty>> member)
    {
        var name = MemberSelector.One(member);
        Record(e => e.Property(name));
        return new(change => Record(e => change(e.Property(name))));
    }

    /// <summary>Starts a relationship in which this class refers to one row of another.</summary>
    public ReferenceBuilder<T, TRelated> HasOne<TRelated>(Expression<Func<T, TRelated?>>? navigation = null) where TRelated : class =>
        new(Relate(typeof(TRelated), navigation, holdsKey: true));

    /// <summary>Starts a relationship in which this class refers lazily to one row of another.</summary>
    [OverloadResolutionPriority(1)]
    public ReferenceBuilder<T, TRelated> HasOne<TRelated>(Expression<Func<T, IRef<TRelated?>?>> navigation) where TRelated : class =>
        new(Relate(typeof(TRelated), navigation, holdsKey: true));

    /// <summary>Starts a relationship in which this class has many rows of another.</summary>
    public CollectionBuilder<T, TRelated> HasMany<TRelated>(Expression<Func<T, IEnumerable<TRelated>?>>? navigation = null) where TRelated : class =>
        new(Relate(typeof(TRelated), navigation, holdsKey: false));

    private RelationshipSettings Relate(Type related, LambdaExpression? navigation, bool holdsKey)
    {
        var relationship = new RelationshipSettings(related, MemberSelector.Optional(navigation)) { OwnerHoldsKey = holdsKey };
        Record(e => e.Relate(relationship));
        return relationship;
    }

    private EntityBuilder<T> Record(Action<EntitySettings> change)
    {
        _model.Record(typeof(T), change);
        return this;
    }
}
