using System.Diagnostics.CodeAnalysis;
using Rowan.Core.Materialization;

namespace Rowan.Core.Lazy;

/// <summary>The entities of one list, or of one stretch of a stream, whose lazy members load together.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A SemaphoreSlim holds nothing to free unless its wait handle is used.")]
internal abstract class LazyBatch
{
    private readonly List<LazyGroup> _groups = [];

    /// <summary>Lets one load run at a time, so that tasks that touch members together share a statement.</summary>
    public SemaphoreSlim Gate { get; } = new(1);

    public abstract IEntityTracker? Tracker { get; }

    public LazyGroup GroupOf(NavigationMap navigation)
    {
        foreach (var group in _groups)
        {
            if (group.Navigation == navigation) return group;
        }

        _groups.Add(new(this, navigation));
        return _groups[^1];
    }

    /// <summary>For each value of the navigation's source columns, what the member should hold: an entity or null, or a list of its own.</summary>
    public abstract ValueTask<object?[]> Fetch(NavigationMap navigation, IReadOnlyList<object?[]> keys, bool async, CancellationToken cancellationToken);
}
