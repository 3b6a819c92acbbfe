namespace Rowan.Core.Mapping;

/// <summary>Columns of one table that name a row of another, paired by position.</summary>
internal sealed record ForeignKey(IReadOnlyList<ColumnMap> Columns, IReadOnlyList<ColumnMap> PrincipalColumns)
{
    public EntityMap Dependent => Columns[0].Entity;

    public EntityMap Principal => PrincipalColumns[0].Entity;
}
