using Rowan.Core.Execution;
using Rowan.Linq.Execution;

namespace Rowan.Linq.Planning;

/// <summary>Gives the compiled function that makes a result out of a row.</summary>
internal abstract class RowReader
{
    /// <summary>The function for a result, given its first row.</summary>
    public abstract Func<Row, QueryRun, T> For<T>(Row first);
}

/// <summary>For a select list that Rowan wrote, where every column has a known place.</summary>
internal sealed class PositionalReader(Delegate read) : RowReader
{
    public override Func<Row, QueryRun, T> For<T>(Row first) => (Func<Row, QueryRun, T>)read;
}
