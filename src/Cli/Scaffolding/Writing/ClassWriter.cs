using Rowan.Cli.Scaffolding.Design;

namespace Rowan.Cli.Scaffolding.Writing;

/// <summary>Writes the generated part of one class: the members that the user has not declared.</summary>
internal sealed class ClassWriter(ClassPlan plan, SourceWriter source, ScaffoldOptions options)
{
    private const string HidesInheritedMember = "CS0108";
    private const string HidesVirtualMember = "CS0114";

    public List<string> Write()
    {
        if (plan.User.InheritsUnseen)
        {
            source.Silenced.UnionWith([HidesInheritedMember, HidesVirtualMember]);
        }

        var members = plan.Properties.Where(p => p.Type is not null).Select(Property)
            .Concat(plan.Navigations.Where(n => !plan.User.Declares(n.Name)).Select(Navigation));
        return
        [
            .. CSharp.Summary(plan.Table.Comment),
            $"public partial {(plan.User.IsRecord ? "record" : "class")} {plan.Name}{(plan.User.BaseClass is { } parent ? $" : {parent}" : "")}",
            .. CSharp.Block(CSharp.Spaced(members)),
        ];
    }

    /// <summary>A required value with no default starts as null and not as "", so that the database refuses a row in which it was forgotten.</summary>
    private IEnumerable<string> Property(PropertyPlan property)
    {
        var type = source.Spell(property.Type!);
        var isReference = property.Type is ArrayType or LibraryType { Type.IsValueType: false };
        var initial = options.ReadOnly ? null : new InitialValues(plan, source).Of(property);
        return
        [
            .. CSharp.Summary(property.Column.Comment),
            property.Column.IsNullable
                ? Declare($"{type}?", property.Name, initial)
                : Declare(type, property.Name, initial ?? (isReference ? "null!" : null)),
        ];
    }

    private IEnumerable<string> Navigation(NavigationPlan navigation) =>
    [
        (options.Lazy, navigation) switch
        {
            (true, { IsCollection: true }) => Declare(source.Spell(typeof(Many<>), navigation.Target.Name), navigation.Name, "new()"),
            (true, _) => Declare(source.Spell(typeof(Ref<>), navigation.Target.Name + (navigation.IsOptional ? "?" : "")), navigation.Name, "new()"),
            (_, { IsCollection: true }) => Declare(source.Spell(typeof(List<>), navigation.Target.Name), navigation.Name, "[]"),
            (_, { IsOptional: true }) => Declare($"{navigation.Target.Name}?", navigation.Name),
            _ => Declare(navigation.Target.Name, navigation.Name, "null!"),
        },
    ];

    private string Declare(string type, string name, string? initial = null) =>
        $"public {(plan.User.MustOverride(name) ? "override " : "")}{type} {name} {{ get;{(options.ReadOnly ? "" : " set;")} }}{(initial is null ? "" : $" = {initial};")}";
}
