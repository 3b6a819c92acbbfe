using System.Reflection;
using Rowan.Core.Mapping;
using Rowan.Core.Sql;

namespace Rowan.Core.Schema;

/// <summary>Lays a mapped class beside its table in the catalog, and says where the two cannot meet.</summary>
internal sealed class TableBinder(Dialect dialect, TypeResolver types)
{
    /// <summary>The columns that can be used. Each of the others is reported.</summary>
    public List<StoredColumn> Bind(EntityMap entity, CatalogTable table, Action<ModelMismatch> report)
    {
        if (entity.Columns.Count == 0)
        {
            report(new(MismatchKind.Mapping, entity.ClrType, null, $"{entity} has no member that maps to a column. "
                + "Give it public properties with setters, or a constructor that takes them."));
        }

        var bound = new List<StoredColumn>();
        foreach (var map in entity.Columns)
        {
            if (map.Rivals.Count > 0)
            {
                report(new(MismatchKind.Mapping, map, $"{map} could be column '{string.Join("' or '", map.Rivals)}' of table "
                    + $"'{entity.QualifiedTable}'. Say which with HasColumnName."));
            }
            else if (Find(table, map.Name) is not { } column)
            {
                report(new(MismatchKind.MissingColumn, map, $"{map} maps to column '{map.Name}', which table '{entity.QualifiedTable}' does not have." +
                    $"{Names.Suggest(map.Name, table.Columns.Select(c => c.Name))} Name the column with "
                    + $"{(map.Member is null ? "HasForeignKey or HasForeignKeyColumn" : "HasColumnName")}, or Ignore the member.{AttributeHint(map.Member)}"));
            }
            else if (types.Of(map, column.Type) is not { } type)
            {
                report(new(MismatchKind.Type, map, $"{map.Describe()} is stored as {Names.Show(map.Converter?.StoredType ?? map.ClrType)}, " +
                    $"which {dialect.Name} cannot keep in a column of type '{column.Type.Declared}'. "
                    + "Change the member's type, or use Coerce, AsJson or Ignore on it."));
            }
            else
            {
                bound.Add(new(map, column, type));
            }
        }

        return bound;
    }

    public CatalogColumn? Find(CatalogTable table, string name) =>
        table.Columns.FirstOrDefault(c => c.Name == name)
        ?? table.Columns.FirstOrDefault(c => dialect.IgnoresCaseOfNames && c.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    public static ModelMismatch MissingTable(EntityMap entity, IEnumerable<CatalogTable> tables)
    {
        var names = tables.Select(t => t.IsInDefaultSchema && entity.Schema is null ? t.Name : $"{t.Schema}.{t.Name}");
        return new(MismatchKind.MissingTable, entity.ClrType, null,
            $"{entity} maps to table '{entity.QualifiedTable}', which the database does not have.{Names.Suggest(entity.QualifiedTable, names)} "
            + (names.Any() ? "Create it, or name the right one with ToTable." : "It has no tables at all: create them, or check the connection string.")
            + AttributeHint(entity.ClrType));
    }

    private static string AttributeHint(MemberInfo? mapped) =>
        mapped?.CustomAttributes.FirstOrDefault(a => a.AttributeType.Namespace == "System.ComponentModel.DataAnnotations.Schema") is { } found
            ? $" Rowan does not read [{found.AttributeType.Name.Replace("Attribute", "", StringComparison.Ordinal)}]: say it in UseModel."
            : "";
}
