using Rowan.Cli.Databases;
using Rowan.Core.Schema;

namespace Rowan.Cli.Scaffolding.Design;

/// <summary>Gives each foreign key a navigation in both directions, and each pure link table a collection on both sides.</summary>
internal sealed class RelationDesigner(TableSet tables, List<ClassPlan> classes, bool keepPlurals, List<string> warnings)
{
    private readonly Dictionary<CatalogTable, ClassPlan> _classes = classes.ToDictionary(c => c.Table);

    /// <summary>References choose their names first, so that a new table seldom renames a member of an old one.</summary>
    public void Design()
    {
        classes.ForEach(AddReferences);
        classes.ForEach(AddWaysBack);
        classes.ForEach(AddLink);
    }

    /// <summary>
    /// What a column says of its target: <c>Author</c> for <c>author_id</c>, <c>Country</c> for a <c>country_code</c> that names a <c>code</c>,
    /// and <c>Editor</c> for an <c>editorid</c> that names an <c>authorid</c>.
    /// </summary>
    private static string? Role(PropertyPlan column, PropertyPlan target) => Names.Before(column.Name, "Id") ?? Names.Before(column.Name, target.Name)
        ?? (column.Name != target.Name && target.Name.EndsWith("id", StringComparison.OrdinalIgnoreCase) ? Names.Before(column.Name, "id") : null);

    private static NavigationPlan? Add(ClassPlan owner, ClassPlan target, bool isCollection, bool isOptional, params string?[] names)
    {
        if (owner.User.Mappable(owner.Members.Claim(names)) is not { } name) return null;

        owner.Navigations.Add(new(name, target, isCollection, isOptional));
        return owner.Navigations[^1];
    }

    private void AddReferences(ClassPlan dependent)
    {
        var columns = dependent.Table.Columns.Select(column => column.Name).ToList();
        foreach (var (key, table) in tables.ForeignKeysOf(dependent.Table).OrderBy(link => columns.IndexOf(link.Key.Columns[0])))
        {
            if (!_classes.TryGetValue(table, out var principal) || dependent.PropertiesOf(key.Columns) is not { } from
                || principal.PropertiesOf(key.PrincipalColumns) is not { } to)
            {
                continue;
            }

            if (from.Zip(to).Any(pair => pair is ({ Type: { } a }, { Type: { } b }) && a != b))
            {
                warnings.Add($"'{TableSet.NameOf(dependent.Table)}' has no navigation to '{TableSet.NameOf(table)}', because the types of '{string.Join(", ", key.Columns)}' differ from the key's.");
                continue;
            }

            // A key that only extends its principal, as "id references person" does, is named after that.
            var role = from.Count == 1 ? Role(from[0], to[0]) : null;
            var byColumn = from.Count == 1 && from[0].Name != to[0].Name && from[0].Name != principal.Name
                ? from[0].Name + principal.Name.TrimStart('_')
                : null;
            string?[] names = [role, byColumn, principal.Name, $"{role ?? principal.Name}Navigation"];
            if (Add(dependent, principal, isCollection: false, from.Exists(p => p.Column.IsNullable), names) is { } reference)
            {
                dependent.Relations.Add(new(reference, null, TableSet.IsUnique(dependent.Table, key), from, to));
            }
        }
    }

    /// <summary>
    /// Of several keys to one table, only the one that is named after it gets the plain name: <c>Films</c> and
    /// <c>FilmsByOriginalLanguage</c>.
    /// </summary>
    private void AddWaysBack(ClassPlan dependent)
    {
        foreach (var (index, relation) in dependent.Relations.ToList().Index())
        {
            var (role, principal) = (relation.ToPrincipal.Name, relation.ToPrincipal.Target);
            var plain = relation.IsUnique ? dependent.Name : Plural(dependent);
            var isPlain = role == principal.Name || dependent.Relations.Count(r => r.ToPrincipal.Target == principal) == 1;
            var back = Add(principal, dependent, !relation.IsUnique, isOptional: true, isPlain ? plain : null, $"{plain}By{role.TrimStart('_')}");
            dependent.Relations[index] = relation with { ToDependents = back };
        }
    }

    private void AddLink(ClassPlan link)
    {
        if (link.Relations is not [{ IsUnique: false } first, { IsUnique: false } second]
            || first.ToPrincipal.Target == second.ToPrincipal.Target
            || link.Key.Count != link.Table.Columns.Count
            || !link.Key.ToHashSet().SetEquals([.. first.ForeignKey, .. second.ForeignKey]))
        {
            return;
        }

        var (left, right) = (first.ToPrincipal.Target, second.ToPrincipal.Target);
        string[] NamesOf(ClassPlan target) => [Plural(target), $"{Plural(target)}By{link.Name.TrimStart('_')}"];
        if (NamesOf(right).Any(name => left.User.Mappable(name) is null) || NamesOf(left).Any(name => right.User.Mappable(name) is null))
        {
            return;
        }

        left.Links.Add(new(Add(left, right, true, true, NamesOf(right))!, Add(right, left, true, true, NamesOf(left))!, link));
    }

    private string Plural(ClassPlan plan) => keepPlurals ? plan.Name : Names.Plural(plan.Name);
}
