using Rowan.Core.Mapping;
using Rowan.Core.Schema;

namespace Rowan.Cli.Databases;

/// <summary>The values of <c>--tables</c>, <c>--ignore-tables</c> and <c>--schema</c>. A name that matches nothing is a fault.</summary>
internal sealed record TableFilter(string[] Tables, string[] Ignored, string[] Schemas)
{
    public TableSet Apply(Database database)
    {
        var tables = database.ReadTables();
        if (tables.Count == 0) throw new ToolException("The database has no tables or views.");

        if (Schemas.Length > 0)
        {
            tables = Matching(tables, Schemas, "schema", t => [t.Schema!]);
        }

        if (Tables.Length > 0)
        {
            tables = Matching(tables, Tables, "table", NamesOf);
        }
        else
        {
            var ignored = Matching(tables, Ignored, "table", NamesOf);
            tables = [.. tables.Except(ignored).Where(t => t.IsInDefaultSchema || Schemas.Length > 0 || !database.ChoosesSchemas)];
        }

        return tables.Count > 0
            ? new(tables, Schemas.Length > 0)
            : throw new ToolException("No table is left. Check --tables, --ignore-tables, --schema and the search path.");
    }

    private static string[] NamesOf(CatalogTable table) => [TableSet.NameOf(table), $"{table.Schema}.{table.Name}", table.Name];

    private static List<CatalogTable> Matching(IReadOnlyList<CatalogTable> tables, string[] lists, string kind, Func<CatalogTable, string[]> namesOf)
    {
        // A name that holds a comma is found when it is given alone.
        var names = lists.SelectMany(list => Named(list).Count > 0 ? [list] : list.Split(',').Select(TypedText.Clean).Where(name => name.Length > 0));
        var chosen = names.SelectMany(name => Named(name) is { Count: > 0 } found ? found : throw Unknown(name)).ToHashSet();
        return [.. tables.Where(chosen.Contains)];

        // The name as a query would spell it comes first, then any spelling, then any case.
        List<CatalogTable> Named(string name) =>
            tables.Where(t => namesOf(t)[0] == name).ToList() is { Count: > 0 } exact ? exact
            : tables.Where(t => namesOf(t).Contains(name)).ToList() is { Count: > 0 } spelled ? spelled
            : [.. tables.Where(t => namesOf(t).Contains(name, StringComparer.OrdinalIgnoreCase))];

        ToolException Unknown(string name) => new($"There is no {kind} '{name}'.{Names.Suggest(name, tables.Select(t => namesOf(t)[0]))}");
    }
}
