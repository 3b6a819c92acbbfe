using Humanizer;
using Rowan.Core.Mapping;

namespace Rowan.Core.Schema;

/// <summary>Matches classes and members to the catalog's tables and columns, whatever their case, underscores or plural.</summary>
internal sealed class LiveSchema(IReadOnlyList<CatalogTable> tables)
{
    private readonly ILookup<string, CatalogTable> _byPlainName = tables.ToLookup(table => Names.Plain(table.Name));

    public IReadOnlyList<CatalogTable> Tables => tables;

    public CatalogTable TableFor(Type type, EntitySettings settings)
    {
        var name = settings.Table ?? Names.Of(type);
        return Candidates(type, settings) switch
        {
            [var only] => only,
            [] => throw new MappingException(
                $"{Names.Show(type)} has no table: none is named like '{name}'.{Names.Suggest(name, tables.Select(Show))} Name it with ToTable."),
            var several => throw new MappingException(
                $"{Names.Show(type)} could be table {string.Join(" or ", several.Select(t => $"'{Show(t)}'"))}. Say which with ToTable."),
        };
    }

    /// <summary>The tables that a class could stand for. Those that need no schema hide the others.</summary>
    public IReadOnlyList<CatalogTable> Candidates(Type type, EntitySettings settings)
    {
        var forms = settings.Table is { } given ? [Names.Plain(given)] : Forms(Names.Of(type));
        var found = forms.SelectMany(form => _byPlainName[form])
            .Where(t => settings.Schema is null || (t.Schema ?? settings.Schema) == settings.Schema).ToList();
        if (found.Exists(t => t.Name == settings.Table)) found.RemoveAll(t => t.Name != settings.Table);
        if (found.Exists(t => t.IsInDefaultSchema)) found.RemoveAll(t => !t.IsInDefaultSchema);
        return found;
    }

    /// <summary>The columns that a member could stand for. A looser match counts only for a column that no other member is named after.</summary>
    public static IReadOnlyList<string> ColumnsFor(CatalogTable table, Type type, string member, IEnumerable<string> allMembers)
    {
        var columns = table.Columns.Select(c => c.Name).ToList();
        if (columns.FindAll(column => Names.Alike(column, member)) is { Count: > 0 } alike) return alike;

        var forms = Names.Alike(member, "Id") ? [Names.Plain(Names.Of(type) + "Id")] : Forms(member);
        return columns.FindAll(column => forms.Contains(Names.Plain(column)) && !allMembers.Any(other => Names.Alike(other, column)));
    }

    public static bool RefersTo(CatalogForeignKey key, CatalogTable table) =>
        key.PrincipalSchema is null || table.Schema is null
            ? key.PrincipalTable.Equals(table.Name, StringComparison.OrdinalIgnoreCase)
            : key.PrincipalTable == table.Name && key.PrincipalSchema == table.Schema;

    /// <summary>
    /// Whether a key's column is named after a navigation, as <c>editor</c>, <c>editor_id</c> and <c>editor_login</c> are after <c>Editor</c>.
    /// </summary>
    public static bool Suggests(string column, string navigation, CatalogForeignKey key) =>
        key.PrincipalColumns.Append("").Append("Id").Any(suffix => Names.Alike(column, navigation + suffix));

    // Only the last word of a name changes its number, so the words are parted first.
    private static string[] Forms(string name)
    {
        var words = Naming.SnakeCase.Spell(name).Replace('_', ' ');
        string[] forms = [words, words + "s", words.Pluralize(inputIsKnownToBeSingular: false), words.Singularize(inputIsKnownToBePlural: false)];
        return [.. forms.Select(Names.Plain).Distinct()];
    }

    private static string Show(CatalogTable table) => table.IsInDefaultSchema ? table.Name : $"{table.Schema}.{table.Name}";
}
