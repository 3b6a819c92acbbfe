namespace Rowan.Core.Writes;

/// <summary>All that decides the text of a statement for entities of one table.</summary>
/// <param name="Action">What it does.</param>
/// <param name="Written">The columns that are given values.</param>
/// <param name="Match">The columns that find the row, or on which an insert may meet one.</param>
/// <param name="Returned">The columns that come back.</param>
internal readonly record struct StatementShape(RowAction Action, ColumnSet Written, ColumnSet Match, ColumnSet Returned)
{
    public OnConflict Conflict { get; init; }

    public int Rows { get; init; } = 1;
}

/// <summary>In the order in which a save prefers them: a delete or update may free a unique value that an insert takes.</summary>
internal enum RowAction { Delete, Update, Insert, Read }

internal enum OnConflict
{
    Fail,
    Skip,
    Update,

    /// <summary>Updates the row only if its concurrency tokens are as expected.</summary>
    UpdateIfCurrent,
}
