using System.Reflection;
using Rowan.Core.Mapping;

namespace Rowan;

/// <summary>A member that leads from one mapped class to another.</summary>
public sealed class NavigationMap
{
    internal NavigationMap(MemberInfo member, EntityMap source, EntityMap target) => (Member, Source, Target) = (member, source, target);

    /// <summary>The property or field.</summary>
    public MemberInfo Member { get; }

    /// <summary>The class that has the member.</summary>
    public EntityMap Source { get; }

    /// <summary>The class that it leads to.</summary>
    public EntityMap Target { get; }

    /// <summary>Whether it holds many entities.</summary>
    public bool IsCollection { get; internal init; }

    /// <summary>Whether it is a <c>Ref</c> or a <c>Many</c>, which load on first touch.</summary>
    public bool IsLazy { get; internal init; }

    /// <summary>The key that it follows. For many-to-many, the link table's key to <see cref="Source"/>.</summary>
    internal ForeignKey ForeignKey { get; init; } = null!;

    /// <summary>Whether <see cref="Source"/> holds the foreign key.</summary>
    internal bool IsOnDependent { get; init; }

    /// <summary>For many-to-many, the link table's key to <see cref="Target"/>.</summary>
    internal ForeignKey? LinkToTarget { get; init; }

    internal IReadOnlyList<ColumnMap> SourceColumns => IsOnDependent ? ForeignKey.Columns : ForeignKey.PrincipalColumns;

    /// <summary>The columns that equal <see cref="SourceColumns"/>: the target's, or the link table's for many-to-many.</summary>
    internal IReadOnlyList<ColumnMap> MatchingColumns => IsOnDependent ? ForeignKey.PrincipalColumns : ForeignKey.Columns;

    /// <summary>Whether some column of its foreign key has no member, so that the navigation holds the value.</summary>
    internal bool HoldsKey => IsOnDependent && ForeignKey.Columns.Any(c => c.HeldBy == Member.Name);

    /// <summary>The member of <see cref="Target"/> that leads back, if there is one.</summary>
    internal NavigationMap? Inverse { get; set; }

    /// <summary>Gets and sets what it holds, without ever loading it.</summary>
    internal NavigationAccess Access => field ??= NavigationAccess.For(this);

    /// <summary>The class and member, such as <c>Book.Author</c>.</summary>
    public override string ToString() => $"{Source}.{Member.Name}";
}
