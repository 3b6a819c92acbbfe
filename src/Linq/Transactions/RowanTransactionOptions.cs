using System.Data;

namespace Rowan;

/// <summary>The settings of one call of <c>Transaction</c>. An <see cref="System.Data.IsolationLevel"/> converts to it.</summary>
public sealed class RowanTransactionOptions
{
    /// <summary>The least isolation that it needs. By default, the engine's. A savepoint has that of its transaction.</summary>
    public IsolationLevel IsolationLevel { get; init; } = IsolationLevel.Unspecified;

    /// <summary>How often to run the callback again, on a new unit of work, after a serialization failure or deadlock. By default, never.</summary>
    public int Retries
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfNegative(value);
            field = value;
        }
    }

    /// <summary>Options that set only the isolation level.</summary>
    public static implicit operator RowanTransactionOptions(IsolationLevel isolationLevel) => new() { IsolationLevel = isolationLevel };
}
