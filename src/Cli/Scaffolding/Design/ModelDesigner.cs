using Rowan.Cli.Databases;
using Rowan.Cli.Scaffolding.Projects;
using Rowan.Core.Schema;

namespace Rowan.Cli.Scaffolding.Design;

/// <summary>Chooses the classes and their properties. What cannot be mapped is left out with a warning.</summary>
internal sealed class ModelDesigner
{
    /// <summary>The generated class that holds the mapping.</summary>
    public const string SchemaClass = "Schema";

    private readonly TableSet _tables;
    private readonly UserCode _user;
    private readonly BaseClass? _baseClass;
    private readonly bool _keepPlurals;
    private readonly List<string> _warnings;
    private readonly NameScope _typeNames;
    private readonly MemberTypes _types;

    public ModelDesigner(Database database, TableSet tables, UserCode user, ScaffoldOptions options, List<string> warnings)
    {
        (_tables, _user, _keepPlurals, _warnings) = (tables, user, options.KeepPlurals, warnings);
        _baseClass = options.BaseClass is null ? null : BaseClass.Parse(options.BaseClass, user);
        _typeNames = new([SchemaClass, _baseClass?.FirstName ?? SchemaClass, .. user.ClosedNames]);
        _types = new(database, tables, _typeNames);
    }

    public ModelPlan Design()
    {
        // Where two tables want one name, it goes to the one in the default schema, and then to the one that needed no singular.
        var named = _tables.All.OrderBy(t => !t.IsInDefaultSchema).ThenBy(t => WantedName(t) != Names.Pascal(t.Name, "Table")).ToDictionary(t => t, Class);
        var classes = _tables.All.Select(table => named[table]).ToList();
        classes.ForEach(AddProperties);
        classes.RemoveAll(c => c.Properties.Count == 0);
        new RelationDesigner(_tables, classes, _keepPlurals, _warnings).Design();
        return new(classes, _types.Enums);
    }

    private string WantedName(CatalogTable table) => _keepPlurals ? Names.Pascal(table.Name, "Table") : Names.Singular(Names.Pascal(table.Name, "Table"));

    private ClassPlan Class(CatalogTable table)
    {
        var wanted = WantedName(table);
        var inSchema = table.IsInDefaultSchema ? null : Names.Pascal($"{table.Schema} {wanted}", wanted);
        var name = _typeNames.Claim(wanted, inSchema, Names.Pascal(table.Name, "Table"), $"{wanted}Row");
        if (name != wanted && name != inSchema)
        {
            _warnings.Add($"The class of '{TableSet.NameOf(table)}' is {name}, because the name {wanted} is taken."
                + (_user.ClosedNames.Contains(wanted) && _user.Find(wanted) is not null ? $" If your own {wanted} is meant for this table, make it a partial class." : ""));
        }

        return new(table, _tables.SchemaOf(table), name, new(_user.Find(name), _baseClass));
    }

    private void AddProperties(ClassPlan plan)
    {
        var table = TableSet.NameOf(plan.Table);
        foreach (var column in plan.Table.Columns)
        {
            var wanted = Names.Pascal(column.Name, "Column");
            var claimed = plan.Members.Claim(
                wanted,
                wanted.Equals(plan.Name, StringComparison.OrdinalIgnoreCase) || NameScope.ObjectMembers.Contains(wanted) ? $"{wanted}Value" : null);
            if (column.Name.Length == 0 || plan.Table.Name.Length == 0)
            {
                _warnings.Add($"The column '{table}.{column.Name}' is left out, because an empty name cannot be mapped.");
            }
            else if (plan.User.Mappable(claimed) is not { } name)
            {
                _warnings.Add($"The column '{table}.{column.Name}' is left out, because your own {plan.Name}.{claimed} is no property that the mapping can fill.");
            }
            else if (plan.User.Declares(name))
            {
                plan.Properties.Add(new(column, name, Type: null));
            }
            else if (_types.Of(plan.Table, column) is { } type)
            {
                plan.Properties.Add(new(column, name, type));
            }
            else
            {
                _warnings.Add($"The column '{table}.{column.Name}' is left out, because its type '{column.Type.Declared}' has no mapping.");
            }
        }

        if (plan.Properties.Count == 0)
        {
            _warnings.Add($"'{table}' is left out, because it has no column that can be read.");
        }
        else if (plan.Key.Count < plan.Table.PrimaryKey.Count)
        {
            _warnings.Add($"{plan.Name} has no key, because a column of the key of '{table}' is left out.");
        }
    }
}
