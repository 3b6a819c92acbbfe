using System.Linq.Expressions;
using Rowan.Linq.Planning;

namespace Rowan.Linq.Caching;

/// <summary>A query without its values, and the plans made for it: one for each set of assumptions, such as which values are null.</summary>
internal sealed class QueryShape(Expression query, int cells)
{
    private const int MaxPlans = 64;

    private Plan[] _plans = [];

    public Expression Query => query;

    public CapturedValues Capture(ReadOnlySpan<object?> constants) => new(constants, cells);

    public Plan? Find(CapturedValues values)
    {
        foreach (var plan in _plans)
        {
            if (plan.Serves(values)) return plan;
        }

        return null;
    }

    /// <summary>Keeps a plan, in place of the oldest if there are many. A plan lost in a race is only made again.</summary>
    public void Add(Plan plan)
    {
        var plans = _plans;
        _plans = [.. plans.AsSpan(plans.Length < MaxPlans ? 0 : 1), plan];
    }
}
