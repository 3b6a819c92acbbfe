using System.Linq.Expressions;
using Rowan.Core.Execution;
using Rowan.Linq.Execution;
using Rowan.Linq.Parsing;
using Rowan.Linq.Queries;
using Rowan.Linq.Writes;

namespace Rowan;

/// <summary>Updates or deletes the rows of a query in one statement, without reading them.</summary>
public static class SetWriteExtensions
{
    /// <summary>Says that an update or delete of this query is meant even if it has no filter.</summary>
    [QueryOperator]
    public static IQueryable<T> AllRows<T>(this IQueryable<T> source) =>
        source.IsInMemory() ? source : source.Then<T>(new Func<IQueryable<T>, IQueryable<T>>(AllRows));

    /// <summary>Updates the rows, advances their concurrency tokens and returns how many there were.</summary>
    /// <exception cref="UnfilteredWriteException">The query has no filter and does not say <see cref="AllRows"/>.</exception>
    public static Task<int> ExecuteUpdateAsync<T>(this IQueryable<T> source, Action<Setters<T>> set, CancellationToken cancellationToken = default) =>
        Update(source, set, async: true, cancellationToken).AsTask();

    /// <inheritdoc cref="ExecuteUpdateAsync"/>
    public static int ExecuteUpdate<T>(this IQueryable<T> source, Action<Setters<T>> set) => Update(source, set, async: false, default).Now();

    /// <summary>Deletes the rows and returns how many there were.</summary>
    /// <exception cref="UnfilteredWriteException">The query has no filter and does not say <see cref="AllRows"/>.</exception>
    public static Task<int> ExecuteDeleteAsync<T>(this IQueryable<T> source, CancellationToken cancellationToken = default) =>
        Delete(source, async: true, cancellationToken).AsTask();

    /// <inheritdoc cref="ExecuteDeleteAsync"/>
    public static int ExecuteDelete<T>(this IQueryable<T> source) => Delete(source, async: false, default).Now();

    private static ValueTask<int> Update<T>(IQueryable<T> source, Action<Setters<T>> set, bool async, CancellationToken cancellationToken)
    {
        var provider = QueryProvider.Of(source, nameof(ExecuteUpdate));
        Callbacks.RequireSynchronous(set, "The assignments cannot be async. Await their values first.");
        var setters = new Setters<T>(source.Expression);
        set(setters);
        if (setters.IsEmpty)
        {
            throw new ArgumentException(
                "ExecuteUpdate has nothing to set. Call Set at least once, as in u => u.Set(x => x.Member, value).", nameof(set));
        }

        return Run(provider.Call(setters.Call), async, cancellationToken);
    }

    private static ValueTask<int> Delete<T>(IQueryable<T> source, bool async, CancellationToken cancellationToken)
    {
        var provider = QueryProvider.Of(source, nameof(ExecuteDelete));
        return Run(provider.Call(Expression.Call(new Func<IQueryable<T>, int>(SetWrites.Delete).Method, source.Expression)), async, cancellationToken);
    }

    private static async ValueTask<int> Run(QueryCall call, bool async, CancellationToken cancellationToken)
    {
        var plan = await call.Plan(async, cancellationToken).ConfigureAwait(false);
        return int.CreateSaturating(await call.Context.Session.Execute(plan.Command(call.Values), async, cancellationToken).ConfigureAwait(false));
    }
}
