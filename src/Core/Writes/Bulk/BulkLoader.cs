namespace Rowan.Core.Writes;

/// <summary>A driver's fastest way to take rows of one table, inside an open transaction. Other statements may run between two rows.</summary>
internal abstract class BulkLoader
{
    /// <summary>Takes the entity's values now: the caller may fill the same object again for the next row.</summary>
    public abstract ValueTask Write(object entity);

    /// <summary>Returns once the database has accepted every row.</summary>
    public virtual ValueTask Finish() => default;

    /// <summary>Frees what it holds, finished or not.</summary>
    public virtual ValueTask Close() => default;
}
