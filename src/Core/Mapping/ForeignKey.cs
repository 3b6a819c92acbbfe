namespace Rowan.Core.Mapping;

/// <summary>Columns of one table that name a row of another, paired by position.</summary>
internal sealed record ForeignKey(IReadOnlyList<ColumnMap> Columns, IReadOnlyList<ColumnMap> PrincipalColumns)
{
    public EntityMap Dependent => Columns[0].Entity;

    public EntityMap Principal => PrincipalColumns[0].Entity;

    /// <summary>Whether the other pairs the same columns, in whatever order.</summary>
    public bool PairsLike(ForeignKey other) =>
        Columns.Count == other.Columns.Count && !Columns.Zip(PrincipalColumns).Except(other.Columns.Zip(other.PrincipalColumns)).Any();

    public override string ToString() => string.Join(" + ", Columns);
}
