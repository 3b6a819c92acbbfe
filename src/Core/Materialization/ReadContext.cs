using Rowan.Core.Lazy;
using Rowan.Core.Schema;

namespace Rowan.Core.Materialization;

/// <summary>What a compiled reader needs of the one execution that it serves.</summary>
internal class ReadContext
{
    public IEntityTracker? Tracker { get; set; }

    /// <summary>The rows whose lazy members load together. Null unless the plan reads entities that have such members.</summary>
    public LazyBatch? Batch { get; set; }
}

/// <summary>A unit of work, as the readers of rows see it.</summary>
internal interface IEntityTracker
{
    /// <summary>The one object for this entity's row: an earlier one, or else this one.</summary>
    object Track(StoredTable table, object entity);

    /// <summary>
    /// Notes the entities that the database has behind a navigation, and returns those that it was known to have before.
    /// Where the member differs from those, the user has changed it, and loading keeps that change.
    /// </summary>
    IReadOnlyCollection<object> Loaded(NavigationMap navigation, object entity, IReadOnlyCollection<object> related) => [];
}
