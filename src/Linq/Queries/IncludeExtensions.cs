using System.Collections;
using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using Rowan.Linq.Parsing;
using Rowan.Linq.Queries;

namespace Rowan;

/// <summary>Loads relations with their entities, in the same statement. On a query in memory these do nothing.</summary>
public static class IncludeExtensions
{
    /// <summary>Loads a reference, or a collection, which may be filtered, ordered and limited for each parent.</summary>
    [QueryOperator]
    public static IIncludableQueryable<T, TMember> Include<T, TMember>(
        this IQueryable<T> source, Expression<Func<T, TMember>> navigation) where T : class =>
        Add(Include, source, navigation);

    /// <summary>Loads a relation of each entity in the collection that was just included.</summary>
    [QueryOperator]
    public static IIncludableQueryable<T, TMember> ThenInclude<T, TPrevious, TMember>(
        this IIncludableQueryable<T, IEnumerable<TPrevious>?> source, Expression<Func<TPrevious, TMember>> navigation) where T : class =>
        Add(ThenInclude, source, navigation);

    /// <summary>Loads a relation of the entity that was just included.</summary>
    [QueryOperator]
    public static IIncludableQueryable<T, TMember> ThenInclude<T, TPrevious, TMember>(
        this IIncludableQueryable<T, TPrevious?> source, Expression<Func<TPrevious, TMember>> navigation) where T : class =>
        Add(ThenInclude, source, navigation);

    /// <summary>Loads a relation of the entity in the lazy reference that was just included.</summary>
    [QueryOperator]
    [OverloadResolutionPriority(1)]
    public static IIncludableQueryable<T, TMember> ThenInclude<T, TPrevious, TMember>(
        this IIncludableQueryable<T, IRef<TPrevious?>?> source, Expression<Func<TPrevious, TMember>> navigation)
        where T : class where TPrevious : class =>
        Add(ThenInclude, source, navigation);

    private static Includable<T, TMember> Add<TSource, T, TOwner, TMember>(
        Func<TSource, Expression<Func<TOwner, TMember>>, IQueryable<T>> self, TSource source, Expression<Func<TOwner, TMember>> navigation)
        where TSource : IQueryable<T> => new(source.IsInMemory() ? source : source.Then<T>(self, navigation));

    private sealed class Includable<T, TMember>(IQueryable<T> query) : IIncludableQueryable<T, TMember>, IAsyncEnumerable<T>
    {
        public Type ElementType => query.ElementType;

        public Expression Expression => query.Expression;

        public IQueryProvider Provider => query.Provider;

        public IEnumerator<T> GetEnumerator() => query.GetEnumerator();

        public IAsyncEnumerator<T> GetAsyncEnumerator(CancellationToken cancellationToken = default) =>
            query.AsAsyncEnumerable(CancellationToken.None).GetAsyncEnumerator(cancellationToken);

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
