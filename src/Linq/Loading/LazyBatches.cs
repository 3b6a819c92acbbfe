using Rowan.Core.Lazy;
using Rowan.Core.Materialization;

namespace Rowan.Linq.Loading;

/// <summary>Starts the batches through which lazy members reach the context that read their entities.</summary>
internal static class LazyBatches
{
    public static LazyBatch Start(DataContext context, bool tracking) => new Batch(context, tracking);

    private sealed class Batch(DataContext context, bool tracking) : LazyBatch
    {
        public override IEntityTracker? Tracker => tracking ? context.Tracker : null;

        public override async ValueTask<object?[]> Fetch(
            NavigationMap navigation, IReadOnlyList<object?[]> keys, bool async, CancellationToken cancellationToken)
        {
            var query = await RelationQuery.For(navigation, context, async, cancellationToken).ConfigureAwait(false);

            // What one load brings is a list of its own, so a chain of lazy members costs one statement for each step.
            var read = new ReadContext { Tracker = Tracker, Batch = navigation.Target.HasLazyMembers ? Start(context, tracking) : null };
            return await query.Run(keys, context.Session, read, async, cancellationToken).ConfigureAwait(false);
        }
    }
}
