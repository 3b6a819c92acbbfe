using Rowan.Core.Execution;

namespace Rowan.Core.Materialization;

/// <summary>The rows of a nested collection that arrived as one array for each column. It stands on one row at a time.</summary>
internal abstract class GatheredColumns : Row, IDisposable
{
    public abstract int Length { get; }

    public abstract bool MoveNext();

    public abstract void Dispose();
}
