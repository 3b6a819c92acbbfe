namespace Rowan;

/// <summary>What <see cref="QueryExtensions.ForUpdate"/> does about rows that another transaction has locked.</summary>
public enum RowLock
{
    /// <summary>Waits for them.</summary>
    Wait,

    /// <summary>Leaves them out: <c>SKIP LOCKED</c>.</summary>
    SkipLocked,

    /// <summary>Fails at once: <c>NOWAIT</c>.</summary>
    NoWait,
}
