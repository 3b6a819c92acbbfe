using Rowan.Cli.Scaffolding.Design;

namespace Rowan.Cli.Scaffolding.Writing;

/// <summary>
/// Writes the mapping and the accessors. The mapping leaves nothing to conventions, so it means the same under any naming and any later
/// release.
/// </summary>
internal sealed class SchemaWriter(ModelPlan model, SourceWriter source, ScaffoldOptions options)
{
    public List<string> Write() =>
    [
        "/// <summary>The database's tables and views.</summary>",
        $"public static partial class {ModelDesigner.SchemaClass}",
        .. CSharp.Block(CSharp.Spaced([Configure(), options.Accessors ? Accessors() : []])),
    ];

    private static string Select(IReadOnlyList<PropertyPlan> members, string owner = "x") =>
        members is [var only] ? $"x => {owner}.{only.Name}" : $"x => new {{ {string.Join(", ", members.Select(member => $"{owner}.{member.Name}"))} }}";

    /// <summary>A lone key is numbered by the database when it is 0. Any other numbered column is so only if it is never written.</summary>
    private static bool IsLeftToDatabase(ClassPlan plan, PropertyPlan property) => property.Column.IsComputed
        || (property.Column.IsIdentity && !plan.Key.SequenceEqual([property]) && !plan.Table.ForeignKeys.Any(key => key.Columns.Contains(property.Column.Name)));

    private static string Column(ClassPlan plan, PropertyPlan property)
    {
        var ignored = IsLeftToDatabase(plan, property) ? ".IgnoreWrite()" : "";
        return $"e.Property(x => x.{property.Name}).HasColumnName({CSharp.Literal(property.Column.Name)}){ignored};";
    }

    private IEnumerable<string> Configure() =>
    [
        "/// <summary>Maps the classes. Pass it to <c>UseModel</c>.</summary>",
        $"public static void Configure({source.Spell(typeof(ModelBuilder))} model)",
        .. CSharp.Block(CSharp.Spaced(model.Classes.Select(plan => CSharp.Block(Mapping(plan), ");").Prepend($"model.Entity<{plan.Name}>(e =>")))),
    ];

    private IEnumerable<string> Mapping(ClassPlan plan)
    {
        var table = CSharp.Literal(plan.Table.Name) + (plan.Schema is null ? "" : $", {CSharp.Literal(plan.Schema)}");
        var key = plan.Key.Count > 0 ? $"HasKey({Select(plan.Key)})" : "HasNoKey()";
        var mapped = plan.Properties.Select(p => p.Name).Concat(plan.Navigations.Select(n => n.Name));
        return
        [
            $"e.ToTable({table}).{key}{(plan.Table.IsView || options.ReadOnly ? ".ReadOnly()" : "")};",
            .. plan.Properties.Select(property => Column(plan, property)),
            .. plan.User.StoredNames.Except(mapped).Select(name => $"e.Ignore(x => x.{CSharp.Identifier(name)});"),
            .. plan.Relations.Select(Relationship),

            // A reference with no setter is mapped only if its own class names it.
            .. plan.Navigations.Where(n => options.ReadOnly && !n.IsCollection && !plan.Relations.Exists(r => r.ToPrincipal == n))
                .Select(n => $"e.HasOne(x => x.{n.Name}).WithOne();"),
            .. plan.Links.Select(link => $"e.HasMany(x => x.{link.There.Name}).WithMany(x => x.{link.Back.Name}).Through<{link.Through.Name}>();"),
        ];
    }

    private string Relationship(RelationPlan relation)
    {
        var principal = options.Lazy && relation.ToPrincipal.IsOptional ? "x!" : "x";
        var back = relation.ToDependents is { } navigation ? $"x => {principal}.{navigation.Name}" : "";
        var principalKey = relation.PrincipalKey.SequenceEqual(relation.ToPrincipal.Target.Key)
            ? ""
            : $".HasPrincipalKey({Select(relation.PrincipalKey, principal)})";
        var with = relation.IsUnique ? "WithOne" : "WithMany";
        return $"e.HasOne(x => x.{relation.ToPrincipal.Name}).{with}({back}).HasForeignKey({Select(relation.ForeignKey)}){principalKey};";
    }

    /// <summary>A member of the context itself would win over an extension of the same name.</summary>
    private IEnumerable<string> Accessors()
    {
        var taken = typeof(RowanDatabase).GetMembers().Concat(typeof(UnitOfWork).GetMembers()).Select(member => member.Name);
        var names = new NameScope([ModelDesigner.SchemaClass, "Configure", .. taken]);
        string Name(ClassPlan plan) => names.Claim(options.KeepPlurals ? plan.Name : Names.Plural(plan.Name), $"{plan.Name}Rows");
        return
        [
            $"extension({source.Spell(typeof(DataContext))} db)",
            .. CSharp.Block(model.Classes.Select(plan =>
                $"public {source.Spell(typeof(IQueryable<>), plan.Name)} {Name(plan)} => db.Set<{plan.Name}>();")),
        ];
    }
}
