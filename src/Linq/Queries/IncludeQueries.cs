using System.Collections;
using System.Linq.Expressions;
using Rowan.Linq.Parsing;
using Rowan.Linq.Queries;

namespace Rowan;

/// <summary>Loads relations with their entities, in the same statement. On a query in memory these do nothing.</summary>
public static class IncludeQueries
{
    /// <summary>Loads a reference, or a collection, which may be filtered, ordered and limited for each parent.</summary>
    [QueryOperator]
    public static IIncludableQueryable<T, TMember> Include<T, TMember>(this IQueryable<T> source, Expression<Func<T, TMember>> navigation) where T : class =>
        Add<T, TMember>(source, new Func<IQueryable<T>, Expression<Func<T, TMember>>, IQueryable<T>>(Include), navigation);

    /// <summary>Loads a relation of each entity in the collection that was just included.</summary>
    [QueryOperator]
    public static IIncludableQueryable<T, TMember> ThenInclude<T, TPrevious, TMember>(this IIncludableQueryable<T, IEnumerable<TPrevious>?> source, Expression<Func<TPrevious, TMember>> navigation)
        where T : class => Add<T, TMember>(source, new Func<IIncludableQueryable<T, IEnumerable<TPrevious>?>, Expression<Func<TPrevious, TMember>>, IQueryable<T>>(ThenInclude), navigation);

    /// <summary>Loads a relation of the entity that was just included.</summary>
    [QueryOperator]
    public static IIncludableQueryable<T, TMember> ThenInclude<T, TPrevious, TMember>(this IIncludableQueryable<T, TPrevious?> source, Expression<Func<TPrevious, TMember>> navigation)
        where T : class => Add<T, TMember>(source, new Func<IIncludableQueryable<T, TPrevious?>, Expression<Func<TPrevious, TMember>>, IQueryable<T>>(ThenInclude), navigation);

    /// <summary>Loads a relation of the entity in the lazy reference that was just included.</summary>
    [QueryOperator]
    public static IIncludableQueryable<T, TMember> ThenInclude<T, TPrevious, TMember>(this IIncludableQueryable<T, Ref<TPrevious>?> source, Expression<Func<TPrevious, TMember>> navigation)
        where T : class where TPrevious : class? =>
        Add<T, TMember>(source, new Func<IIncludableQueryable<T, Ref<TPrevious>?>, Expression<Func<TPrevious, TMember>>, IQueryable<T>>(ThenInclude), navigation);

    private static Includable<T, TMember> Add<T, TMember>(IQueryable<T> source, Delegate self, LambdaExpression navigation) => new(source.IsInMemory() ? source : source.Then<T>(self, navigation));

    private sealed class Includable<T, TMember>(IQueryable<T> query) : IIncludableQueryable<T, TMember>, IAsyncEnumerable<T>
    {
        public Type ElementType => query.ElementType;

        public Expression Expression => query.Expression;

        public IQueryProvider Provider => query.Provider;

        public IEnumerator<T> GetEnumerator() => query.GetEnumerator();

        public IAsyncEnumerator<T> GetAsyncEnumerator(CancellationToken cancellationToken = default) => query.AsAsyncEnumerable(CancellationToken.None).GetAsyncEnumerator(cancellationToken);

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}

/// <summary>A query whose last <c>Include</c> can be continued with <c>ThenInclude</c>.</summary>
/// <typeparam name="T">The entities of the query.</typeparam>
/// <typeparam name="TMember">What was included last.</typeparam>
public interface IIncludableQueryable<out T, out TMember> : IQueryable<T>;
