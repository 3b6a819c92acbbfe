using System.Linq.Expressions;
using Rowan.Core.Execution;
using Rowan.Linq.Execution;
using Rowan.Linq.Parsing;
using Rowan.Linq.Queries;

namespace Rowan;

/// <summary>Rowan's own query operators.</summary>
public static class RowanQueries
{
    /// <summary>The SQL that the query would send, with placeholders for its values. It may read the catalog, but does not run the query.</summary>
    public static string ToSql(this IQueryable source) => QueryProvider.Of(source, nameof(ToSql)).Call(source.Expression).Plan(async: false, default).Now().Sql;

    /// <summary>Keeps a unit of work from holding the entities, as a large stream needs. Changes to them are not saved.</summary>
    [QueryOperator]
    public static IQueryable<T> AsNoTracking<T>(this IQueryable<T> source) => source.Hint(AsNoTracking);

    /// <summary>Runs the query on the primary, never on a replica.</summary>
    [QueryOperator]
    public static IQueryable<T> OnPrimary<T>(this IQueryable<T> source) => source.Hint(OnPrimary);

    /// <summary>Lets the query run on a replica, even if it is raw SQL. A transaction still keeps it on the primary.</summary>
    [QueryOperator]
    public static IQueryable<T> OnReplica<T>(this IQueryable<T> source) => source.Hint(OnReplica);

    /// <summary>Locks the rows until the transaction ends: <c>FOR UPDATE</c>. Outside a transaction it is refused.</summary>
    [QueryOperator]
    public static IQueryable<T> ForUpdate<T>(this IQueryable<T> source, RowLock mode = RowLock.Wait) where T : class =>
        source.IsInMemory() ? source : source.Then<T>(new Func<IQueryable<T>, RowLock, IQueryable<T>>(ForUpdate), Expression.Constant(mode));

    /// <summary>These rows and all that they lead to through a reference, each once: <c>WITH RECURSIVE</c>.</summary>
    [QueryOperator]
    public static IQueryable<T> Recurse<T>(this IQueryable<T> source, Expression<Func<T, T?>> next) where T : class =>
        source.Walk(new Func<IQueryable<T>, Expression<Func<T, T?>>, IQueryable<T>>(Recurse), next);

    /// <summary>These rows and all that they lead to through a reference in at most <paramref name="maxDepth"/> steps, each once.</summary>
    [QueryOperator]
    public static IQueryable<T> Recurse<T>(this IQueryable<T> source, Expression<Func<T, T?>> next, int maxDepth) where T : class =>
        source.Walk(new Func<IQueryable<T>, Expression<Func<T, T?>>, int, IQueryable<T>>(Recurse), next, maxDepth);

    /// <summary>These rows and all that they lead to through a collection, each once: <c>WITH RECURSIVE</c>.</summary>
    [QueryOperator]
    public static IQueryable<T> Recurse<T>(this IQueryable<T> source, Expression<Func<T, IEnumerable<T>>> next) where T : class =>
        source.Walk(new Func<IQueryable<T>, Expression<Func<T, IEnumerable<T>>>, IQueryable<T>>(Recurse), next);

    /// <summary>These rows and all that they lead to through a collection in at most <paramref name="maxDepth"/> steps, each once.</summary>
    [QueryOperator]
    public static IQueryable<T> Recurse<T>(this IQueryable<T> source, Expression<Func<T, IEnumerable<T>>> next, int maxDepth) where T : class =>
        source.Walk(new Func<IQueryable<T>, Expression<Func<T, IEnumerable<T>>>, int, IQueryable<T>>(Recurse), next, maxDepth);

    /// <summary>These rows and all that they lead to through a lazy reference, each once: <c>WITH RECURSIVE</c>.</summary>
    public static IQueryable<T> Recurse<T>(this IQueryable<T> source, Expression<Func<T, Ref<T?>?>> next) where T : class => source.Recurse(ValueOf(next));

    /// <summary>These rows and all that they lead to through a lazy reference in at most <paramref name="maxDepth"/> steps, each once.</summary>
    public static IQueryable<T> Recurse<T>(this IQueryable<T> source, Expression<Func<T, Ref<T?>?>> next, int maxDepth) where T : class => source.Recurse(ValueOf(next), maxDepth);

    private static Expression<Func<T, T?>> ValueOf<T>(Expression<Func<T, Ref<T?>?>> next) where T : class =>
        Expression.Lambda<Func<T, T?>>(Expression.Property(next.Body, nameof(Ref<>.Value)), next.Parameters);

    private static IQueryable<T> Hint<T>(this IQueryable<T> source, Func<IQueryable<T>, IQueryable<T>> hint) => source.IsInMemory() ? source : source.Then<T>(hint);

    private static IQueryable<T> Walk<T>(this IQueryable<T> source, Delegate self, LambdaExpression next, int? maxDepth = null)
    {
        QueryProvider.Of(source, nameof(Recurse));
        ArgumentOutOfRangeException.ThrowIfNegative(maxDepth ?? 0, nameof(maxDepth));
        return maxDepth is { } depth ? source.Then<T>(self, next, Expression.Constant(depth)) : source.Then<T>(self, next);
    }
}

/// <summary>What <see cref="RowanQueries.ForUpdate"/> does about rows that another transaction has locked.</summary>
public enum RowLock
{
    /// <summary>Waits for them.</summary>
    Wait,

    /// <summary>Leaves them out: <c>SKIP LOCKED</c>.</summary>
    SkipLocked,

    /// <summary>Fails at once: <c>NOWAIT</c>.</summary>
    NoWait,
}
