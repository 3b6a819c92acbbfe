using System.Linq.Expressions;
using Rowan.Core.Mapping;

namespace Rowan;

/// <summary>Names the columns by which rows of <typeparamref name="TDependent"/> refer to a row of <typeparamref name="TPrincipal"/>.</summary>
public class RelationshipBuilder<TDependent, TPrincipal> where TDependent : class where TPrincipal : class
{
    internal RelationshipBuilder(RelationshipSettings settings) => Settings = settings;

    private protected RelationshipSettings Settings { get; }

    /// <summary>Names the members that hold the foreign key: <c>b => b.AuthorId</c>, or <c>b => new { b.X, b.Y }</c>.</summary>
    public RelationshipBuilder<TDependent, TPrincipal> HasForeignKey(Expression<Func<TDependent, object?>> key)
    {
        (Settings.KeyMembers, Settings.KeyColumns) = (MemberSelector.Several(key), null);
        return this;
    }

    /// <summary>Names the foreign key of a one-to-one relationship, on whichever side holds it.</summary>
    public RelationshipBuilder<TDependent, TPrincipal> HasForeignKey<THolder>(Expression<Func<THolder, object?>> key) where THolder : class
    {
        if (typeof(THolder) != typeof(TDependent)) TurnAround(typeof(THolder), typeof(TPrincipal));
        (Settings.KeyMembers, Settings.KeyColumns) = (MemberSelector.Several(key), null);
        return this;
    }

    /// <summary>Names the columns of a foreign key that has no member of its own, so that only the navigation holds it.</summary>
    public RelationshipBuilder<TDependent, TPrincipal> HasForeignKeyColumn(params string[] columns)
    {
        ArgumentNullException.ThrowIfNull(columns);
        if (columns.Length == 0 || columns.Any(string.IsNullOrEmpty)) throw new ArgumentException("Give the name of each column.", nameof(columns));
        (Settings.KeyMembers, Settings.KeyColumns) = (null, [.. columns]);
        return this;
    }

    /// <summary>Names the members that the foreign key refers to, when they are not the primary key.</summary>
    public RelationshipBuilder<TDependent, TPrincipal> HasPrincipalKey(Expression<Func<TPrincipal, object?>> key)
    {
        Settings.PrincipalMembers = MemberSelector.Several(key);
        return this;
    }

    /// <summary>Names the members that a one-to-one relationship refers to, on whichever side has them.</summary>
    public RelationshipBuilder<TDependent, TPrincipal> HasPrincipalKey<TReferred>(Expression<Func<TReferred, object?>> key) where TReferred : class
    {
        if (typeof(TReferred) != typeof(TPrincipal)) TurnAround(typeof(TReferred), typeof(TDependent));
        Settings.PrincipalMembers = MemberSelector.Several(key);
        return this;
    }

    private void TurnAround(Type given, Type otherSide)
    {
        if (!Settings.IsOneToOne || given != otherSide)
        {
            throw new MappingException(
                $"In this relationship {typeof(TDependent).Name} holds the foreign key and {typeof(TPrincipal).Name} the principal key, " +
                $"so {given.Name} is on the wrong side. Only after HasOne(…).WithOne(…) can the two change places.");
        }

        Settings.OwnerHoldsKey = false;
    }
}

/// <summary>A relationship that began with <c>HasOne</c>.</summary>
public sealed class ReferenceBuilder<T, TRelated> : RelationshipBuilder<T, TRelated> where T : class where TRelated : class
{
    internal ReferenceBuilder(RelationshipSettings settings) : base(settings) { }

    /// <summary>Says that many rows may refer to the same one, and names the collection that holds them, if there is one.</summary>
    public RelationshipBuilder<T, TRelated> WithMany(Expression<Func<TRelated, IEnumerable<T>?>>? inverse = null)
    {
        Settings.NameInverse(inverse);
        return this;
    }

    /// <summary>Says that at most one row refers to each, and names the member that leads back, if there is one.</summary>
    public RelationshipBuilder<T, TRelated> WithOne(Expression<Func<TRelated, object?>>? inverse = null)
    {
        Settings.NameInverse(inverse);
        Settings.IsOneToOne = true;
        return this;
    }
}

/// <summary>A relationship that began with <c>HasMany</c>.</summary>
public sealed class CollectionBuilder<T, TRelated> where T : class where TRelated : class
{
    private readonly RelationshipSettings _settings;

    internal CollectionBuilder(RelationshipSettings settings) => _settings = settings;

    /// <summary>Says that each related row refers to one of these, and names the member that leads back, if there is one.</summary>
    public RelationshipBuilder<TRelated, T> WithOne(Expression<Func<TRelated, object?>>? inverse = null)
    {
        _settings.NameInverse(inverse);
        return new(_settings);
    }

    /// <summary>Makes the relationship many-to-many, and names the collection that leads back, if there is one.</summary>
    public ManyToManyBuilder<T, TRelated> WithMany(Expression<Func<TRelated, IEnumerable<T>?>>? inverse = null)
    {
        _settings.NameInverse(inverse);
        _settings.IsManyToMany = true;
        return new(_settings);
    }
}

/// <summary>A many-to-many relationship, which still needs its link table.</summary>
public sealed class ManyToManyBuilder<T, TRelated> where T : class where TRelated : class
{
    private readonly RelationshipSettings _settings;

    internal ManyToManyBuilder(RelationshipSettings settings) => _settings = settings;

    /// <summary>Names the class of the link table, which has one foreign key to each side.</summary>
    public void Through<TLink>() where TLink : class => _settings.Link = typeof(TLink);

    /// <summary>Names the class of the link table and its two foreign keys, as a class that is linked to itself must.</summary>
    /// <param name="toThis">The members that refer to the class that called <c>HasMany</c>.</param>
    /// <param name="toRelated">The members that refer to the elements of its collection.</param>
    public void Through<TLink>(Expression<Func<TLink, object?>> toThis, Expression<Func<TLink, object?>> toRelated) where TLink : class
    {
        (_settings.KeyMembers, _settings.LinkToRelated) = (MemberSelector.Several(toThis), MemberSelector.Several(toRelated));
        Through<TLink>();
    }
}
