using System.Linq.Expressions;
using Rowan.Linq.Execution;
using Rowan.Linq.Parsing;
using Rowan.Linq.Queries;

namespace Rowan;

/// <summary>Follows a relation of a class to itself, to any depth.</summary>
public static class RecurseExtensions
{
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
    public static IQueryable<T> Recurse<T>(this IQueryable<T> source, Expression<Func<T, IRef<T?>?>> next) where T : class =>
        source.Recurse(ValueOf(next));

    /// <summary>These rows and all that they lead to through a lazy reference in at most <paramref name="maxDepth"/> steps, each once.</summary>
    public static IQueryable<T> Recurse<T>(this IQueryable<T> source, Expression<Func<T, IRef<T?>?>> next, int maxDepth) where T : class =>
        source.Recurse(ValueOf(next), maxDepth);

    private static Expression<Func<T, T?>> ValueOf<T>(Expression<Func<T, IRef<T?>?>> next) where T : class =>
        Expression.Lambda<Func<T, T?>>(Expression.Property(next.Body, nameof(Ref<>.Value)), next.Parameters);

    private static IQueryable<T> Walk<T>(this IQueryable<T> source, Delegate self, LambdaExpression next, int? maxDepth = null)
    {
        QueryProvider.Of(source, nameof(Recurse));
        ArgumentOutOfRangeException.ThrowIfNegative(maxDepth ?? 0, nameof(maxDepth));
        return maxDepth is { } depth ? source.Then<T>(self, next, Expression.Constant(depth)) : source.Then<T>(self, next);
    }
}
