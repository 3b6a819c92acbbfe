namespace Rowan.Core.Execution;

/// <summary>The current row of a result. Its values are read through their <see cref="Sql.StoreType{T}"/>.</summary>
internal abstract class Row
{
    public abstract int Count { get; }

    public abstract string Name(int ordinal);

    public abstract bool IsNull(int ordinal);

    public abstract bool IsText(int ordinal);
}

/// <summary>An open result. Closing it, at its end or before, frees what it holds.</summary>
internal abstract class Rows
{
    /// <summary>The row that <see cref="Next"/> moved to. Ask again after each move.</summary>
    public abstract Row Current { get; }

    /// <summary>Whether a replica failed in the middle of this result, so that the query may pass if it is sent again.</summary>
    public virtual bool WasCutOff => false;

    /// <summary>Moves on, under the token that opened the result.</summary>
    public abstract ValueTask<bool> Next(bool async);

    /// <summary>
    /// A stream calls this once it has read the current row, before the user's code runs. True frees the connection for other
    /// statements until the next move. False means that it is in the middle of a batch: keep the row, move on and ask again.
    /// </summary>
    public abstract ValueTask<bool> Pause(bool async);

    public abstract ValueTask Close(bool async);
}
