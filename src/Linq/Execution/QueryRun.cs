using Rowan.Core.Materialization;
using Rowan.Linq.Caching;
using Rowan.Linq.Loading;
using Rowan.Linq.Planning;

namespace Rowan.Linq.Execution;

/// <summary>One execution of a plan, as its compiled reader sees it.</summary>
internal sealed class QueryRun : ReadContext
{
    public QueryRun(Plan plan, CapturedValues values, DataContext context)
    {
        Values = values;
        Tracker = plan.Tracks ? context.Tracker : null;
        Batch = plan.HasLazyMembers ? LazyBatches.Start(context, plan.Tracks) : null;
    }

    public CapturedValues Values { get; }
}
