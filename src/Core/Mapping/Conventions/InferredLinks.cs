using System.Reflection;
using Rowan.Core.Schema;

namespace Rowan.Core.Mapping;

/// <summary>A row of a link table for which the user has no class. The types of its two sides make it a class of its own for each table.</summary>
internal sealed class Link<TFirst, TSecond, TFirstKey, TSecondKey>
{
    public TFirstKey First { get; set; } = default!;

    public TSecondKey Second { get; set; } = default!;
}

/// <summary>Finds many-to-many relationships in the catalog: tables that only join two others.</summary>
internal static class InferredLinks
{
    public static bool IsLink(Type type) => type.IsMadeFrom(typeof(Link<,,,>));

    /// <summary>The keys from the link table to a collection's class and to its elements, or null if no table links the two.</summary>
    public static (ForeignKey ToSource, ForeignKey ToTarget)? For(NavigationDraft collection, Drafts drafts, LiveSchema schema)
    {
        var (source, target) = (collection.Source, drafts[collection.Target]);
        var tables = schema.Tables
            .Where(table => source != target && OnlyLinks(table) && SideOf(table, source) >= 0 && SideOf(table, target) == 1 - SideOf(table, source))
            .ToList();
        if (tables.Count == 0) return null;
        if (tables is not [var table])
        {
            throw new MappingException($"{collection} could go through table '{string.Join("' or '", tables.Select(t => t.Name))}'. "
                + "Say which with HasMany(…).WithMany(…).Through<T>().");
        }

        var sourceSide = SideOf(table, source);
        EntityMap[] sides = sourceSide == 0 ? [source, target] : [target, source];
        var referred = sides.Select((side, i) => side.ColumnNamed(table.ForeignKeys[i].PrincipalColumns[0])!).ToList();
        var type = typeof(Link<,,,>).MakeGenericType([.. sides.Select(s => s.ClrType), .. referred.Select(c => c.ClrType.NonNullable())]);
        var link = drafts.GetOrAdd(type, () => Map(type, table, referred));
        return (KeyTo(sourceSide), KeyTo(1 - sourceSide));

        ForeignKey KeyTo(int side) => drafts.Add(new([link.Columns[side]], [referred[side]]));
    }

    private static bool OnlyLinks(CatalogTable table) => table.ForeignKeys is [{ Columns: [var first] }, { Columns: [var second] }]
        && table.Columns.All(c => c.Name == first || c.Name == second || c.IsIdentity || c.Default is not null);

    private static int SideOf(CatalogTable table, EntityMap entity) =>
        table.ForeignKeys.ToList()
            .FindIndex(key => LiveSchema.RefersTo(key, entity.InferredFrom!) && entity.ColumnsNamed(key.PrincipalColumns) is not null);

    private static EntityMap Map(Type type, CatalogTable table, List<ColumnMap> referred)
    {
        List<MemberInfo> members = [.. Members.Of(type)];
        var link = new EntityMap(type, table.Name, table.IsInDefaultSchema ? null : table.Schema)
        {
            Construction = Construction.Choose(type, members),
            InferredFrom = table,
        };
        link.Key = link.Columns = [Column(0), Column(1)];
        return link;

        ColumnMap Column(int side) => new(link, side, table.ForeignKeys[side].Columns[0], members[side].ValueType())
        {
            Member = members[side],
            Converter = referred[side].Converter,
        };
    }
}
