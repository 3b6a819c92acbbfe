using System.Linq.Expressions;
using Rowan.Core.Execution;
using Rowan.Linq.Execution;
using Rowan.Linq.Parsing;
using Rowan.Linq.Queries;

namespace Rowan;

/// <summary>Says how a query runs, and shows its SQL.</summary>
public static class QueryExtensions
{
    /// <summary>The SQL that the query would send, with placeholders for its values. It may read the catalog, but does not run the query.</summary>
    public static string ToSql(this IQueryable source) =>
        QueryProvider.Of(source, nameof(ToSql)).Call(source.Expression).Plan(async: false, default).Now().Sql;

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

    private static IQueryable<T> Hint<T>(this IQueryable<T> source, Func<IQueryable<T>, IQueryable<T>> hint) =>
        source.IsInMemory() ? source : source.Then<T>(hint);
}
