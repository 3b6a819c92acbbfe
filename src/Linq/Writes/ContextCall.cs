using Rowan.Core.Lazy;
using Rowan.Core.Writes;
using Rowan.Linq.Loading;

namespace Rowan.Linq.Writes;

/// <summary>A write on a <see cref="DataContext"/>.</summary>
internal sealed class ContextCall(DataContext context, bool async, CancellationToken cancellationToken)
    : WriteCall(context.Storage, context.Session, (context as UnitOfWork)?.Changes, async, cancellationToken)
{
    /// <summary>Checks the arguments of a public call and runs its body.</summary>
    public static ValueTask<TResult> Run<T, TResult>(
        DataContext context, T entity, Func<WriteCall, T, ValueTask<TResult>> body, bool async, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(context);
        ArgumentNullException.ThrowIfNull(entity);
        return new ContextCall(context, async, cancellationToken).Alone(entity, body);
    }

    protected override LazyBatch StartLazyBatch() => LazyBatches.Start(context, tracking: true);
}
