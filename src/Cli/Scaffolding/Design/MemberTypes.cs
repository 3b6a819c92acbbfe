using Rowan.Cli.Databases;
using Rowan.Core.Schema;

namespace Rowan.Cli.Scaffolding.Design;

/// <summary>Chooses the C# type of each column, and makes an enum for each enum type that it meets.</summary>
internal sealed class MemberTypes(Database database, TableSet tables, NameScope typeNames)
{
    private static readonly Type[] Integers = [typeof(short), typeof(int), typeof(long)];

    private readonly Dictionary<(string?, string), EnumPlan> _enums = [];

    public List<EnumPlan> Enums => [.. _enums.Values.OrderBy(e => e.Name, StringComparer.Ordinal)];

    /// <summary>Null if the column's type has no mapping.</summary>
    public MemberType? Of(CatalogTable table, CatalogColumn column) => Of(table, column, []);

    /// <summary>A foreign key holds only values of the key that it names, so it takes that key's type where it can, and the two compare in C#.</summary>
    private MemberType? Of(CatalogTable table, CatalogColumn column, HashSet<CatalogTable> followed)
    {
        var own = Of(column.Type);
        var (key, principal) = tables.ForeignKeysOf(table).FirstOrDefault(link => link.Key.Columns.Contains(column.Name));
        if (key is null || !followed.Add(table)) return own;

        var target = key.PrincipalColumns[key.Columns.ToList().IndexOf(column.Name)];
        var theirs = Of(principal, principal.Columns.First(c => c.Name == target), followed);
        return own is LibraryType { Type: var from } && theirs is LibraryType { Type: var to }
            && (from == typeof(object) || (IsNumber(from) && IsNumber(to))) ? theirs : own;
    }

    private static bool IsNumber(Type type) => Integers.Contains(type) || type == typeof(decimal);

    private MemberType? Of(CatalogType type) => type switch
    {
        { EnumLabels: { } labels } => Enum(type, labels),
        { Element: { } element } => Of(element) is { } inner and not ArrayType ? new ArrayType(inner) : null,
        _ => database.ClrTypeOf(type) is { } clrType ? new LibraryType(clrType) : null,
    };

    private EnumPlan Enum(CatalogType type, IReadOnlyList<string> labels)
    {
        if (!_enums.TryGetValue((type.Schema, type.Name), out var plan))
        {
            var wanted = Names.Pascal(type.Name, "Enum");
            var members = new NameScope([]);
            plan = new(typeNames.Claim(wanted, $"{wanted}Enum"), type.Name, [.. labels.Select(label => (members.Claim(Names.Label(label)), label))]);
            _enums.Add((type.Schema, type.Name), plan);
        }

        return plan;
    }
}
