using Rowan.Cli.Scaffolding.Projects;
using Rowan.Core.Schema;

namespace Rowan.Cli.Scaffolding.Design;

/// <summary>Everything that is to be written, with every name chosen.</summary>
internal sealed record ModelPlan(IReadOnlyList<ClassPlan> Classes, IReadOnlyList<EnumPlan> Enums);

/// <summary>The class of one table or view.</summary>
internal sealed class ClassPlan(CatalogTable table, string? schema, string name, UserPart user)
{
    public CatalogTable Table => table;

    /// <summary>The schema that the mapping names, if any.</summary>
    public string? Schema => schema;

    public string Name => name;

    public UserPart User => user;

    public NameScope Members { get; } = new([name, .. NameScope.ObjectMembers]);

    public List<PropertyPlan> Properties { get; } = [];

    /// <summary>Its navigations, whichever table holds their foreign key.</summary>
    public List<NavigationPlan> Navigations { get; } = [];

    /// <summary>The foreign keys that its table holds.</summary>
    public List<RelationPlan> Relations { get; } = [];

    /// <summary>The many-to-many relations that its mapping declares.</summary>
    public List<LinkPlan> Links { get; } = [];

    /// <summary>None if the table has no primary key, or a column of that has no member.</summary>
    public IReadOnlyList<PropertyPlan> Key => PropertiesOf(table.PrimaryKey) ?? [];

    /// <summary>Null unless each of the columns has a member.</summary>
    public List<PropertyPlan>? PropertiesOf(IReadOnlyList<string> columns) =>
        columns.SelectMany(column => Properties.Where(p => p.Column.Name == column)).ToList() is var found && found.Count == columns.Count ? found : null;
}

/// <summary>The member of a column. It has no type if the user declares it.</summary>
internal sealed record PropertyPlan(CatalogColumn Column, string Name, MemberType? Type);

internal abstract record MemberType;

internal sealed record LibraryType(Type Type) : MemberType;

internal sealed record ArrayType(MemberType Element) : MemberType;

internal sealed record EnumPlan(string Name, string DatabaseName, IReadOnlyList<(string Name, string Label)> Members) : MemberType;

internal sealed record NavigationPlan(string Name, ClassPlan Target, bool IsCollection, bool IsOptional);

/// <summary>A foreign key with its navigations. The way back is missing if the user's code took its name for something else.</summary>
internal sealed record RelationPlan(
    NavigationPlan ToPrincipal, NavigationPlan? ToDependents, bool IsUnique, List<PropertyPlan> ForeignKey, List<PropertyPlan> PrincipalKey);

/// <summary>The two collections that skip over a link table.</summary>
internal sealed record LinkPlan(NavigationPlan There, NavigationPlan Back, ClassPlan Through);
