namespace Rowan.Core.Mapping;

/// <summary>Finds the columns of a class by the names that settings, conventions and the catalog use.</summary>
internal static class ColumnLookup
{
    /// <summary>The columns of members that the user named in a call.</summary>
    public static IReadOnlyList<ColumnMap> ColumnsOf(this EntityMap entity, IEnumerable<string> members, string call) =>
        [.. members.Select(member => entity.Columns.FirstOrDefault(c => c.Member?.Name == member) ?? throw new MappingException(
            $"{call} names {entity}.{member}, which is not a column: it is ignored, is a navigation or has no way to be set." +
            entity.SuggestMember(member)))];

    /// <summary>A sentence that offers the mapped member whose name is nearest.</summary>
    public static string SuggestMember(this EntityMap entity, string name) =>
        Names.Suggest(name, entity.Columns.Select(c => c.Member?.Name).OfType<string>());

    /// <summary>The column of the member with this name, whatever its case and underscores.</summary>
    public static ColumnMap? ColumnLike(this EntityMap entity, string member) =>
        entity.Columns.FirstOrDefault(c => c.Member?.Name == member)
            ?? entity.Columns.FirstOrDefault(c => c.Member is not null && Names.Alike(c.Member.Name, member));

    public static ColumnMap? ColumnNamed(this EntityMap entity, string name) =>
        entity.Columns.FirstOrDefault(c => c.Name == name) ?? entity.Columns.FirstOrDefault(c => c.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The columns with these names in the table, or null unless all are mapped.</summary>
    public static IReadOnlyList<ColumnMap>? ColumnsNamed(this EntityMap entity, IEnumerable<string> names) => AllOrNull(names.Select(entity.ColumnNamed));

    public static IReadOnlyList<ColumnMap>? AllOrNull(IEnumerable<ColumnMap?> columns) =>
        columns.ToList() is { Count: > 0 } found && !found.Contains(null) ? [.. found.OfType<ColumnMap>()] : null;
}
