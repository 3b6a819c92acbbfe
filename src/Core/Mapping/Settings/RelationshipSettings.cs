using System.Linq.Expressions;

namespace Rowan.Core.Mapping;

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
