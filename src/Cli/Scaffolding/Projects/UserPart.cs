using Microsoft.CodeAnalysis;

namespace Rowan.Cli.Scaffolding.Projects;

/// <summary>What a generated class has besides its generated part: the user's own part, and what it inherits.</summary>
internal sealed class UserPart
{
    private readonly List<ISymbol> _members;

    /// <param name="own">The user's part, if there is one.</param>
    /// <param name="baseClass">The value of <c>--base-class</c>, which yields to a base class that the user's part names.</param>
    public UserPart(INamedTypeSymbol? own, BaseClass? baseClass)
    {
        var ownBase = UserCode.BaseOf(own);
        BaseClass = ownBase is null ? baseClass?.Source : null;
        IsRecord = own?.IsRecord ?? baseClass?.Symbol?.IsRecord ?? false;
        InheritsUnseen = BaseClass is not null && baseClass!.Symbol is null;
        _members = [.. own?.GetMembers() ?? []];
        for (var parent = ownBase ?? baseClass?.Symbol; parent is not null; parent = UserCode.BaseOf(parent))
        {
            InheritsUnseen |= parent.TypeKind == TypeKind.Error;
            _members.AddRange(parent.GetMembers().Where(member => member.DeclaredAccessibility != Accessibility.Private));
        }
    }

    /// <summary>The base class that the generated part names.</summary>
    public string? BaseClass { get; }

    public bool IsRecord { get; }

    /// <summary>Whether an ancestor lies in another assembly, so that its members are unknown.</summary>
    public bool InheritsUnseen { get; }

    /// <summary>The members that Rowan's conventions would take for columns.</summary>
    public IEnumerable<string> StoredNames => _members
        .Where(member => member.DeclaredAccessibility == Accessibility.Public && HoldsValue(member)).Select(member => member.Name).Distinct();

    /// <summary>Whether the generated part must not declare a member of this name.</summary>
    public bool Declares(string name) => Find(name) is { IsAbstract: false };

    public bool MustOverride(string name) => Find(name) is { IsAbstract: true };

    /// <summary>The name, in the user's spelling, by which the mapping reaches the member; null if the user's member of that name stores no value.</summary>
    public string? Mappable(string name) => Find(name) is { } member ? (HoldsValue(member) ? member.Name : null) : name;

    private static bool HoldsValue(ISymbol member) =>
        member is { IsStatic: false, DeclaredAccessibility: Accessibility.Public or Accessibility.Internal or Accessibility.ProtectedOrInternal }
        && (member is IFieldSymbol || (member is IPropertySymbol { IsIndexer: false, GetMethod: not null } property && (property.SetMethod is not null || IsAutomatic(property))));

    private static bool IsAutomatic(IPropertySymbol property) =>
        property.ContainingType.GetMembers().OfType<IFieldSymbol>().Any(field => SymbolEqualityComparer.Default.Equals(field.AssociatedSymbol, property));

    private ISymbol? Find(string name) =>
        _members.Find(member => member.Name == name)
            ?? _members.Find(
                member => member is IPropertySymbol && member.Name.Equals(name, StringComparison.OrdinalIgnoreCase) && HoldsValue(member));
}
