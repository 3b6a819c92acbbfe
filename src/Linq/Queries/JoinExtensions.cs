using System.Linq.Expressions;
using Rowan.Linq.Execution;
using Rowan.Linq.Parsing;
using Rowan.Linq.Queries;

namespace Rowan;

/// <summary>Joins by the declared foreign key or by a condition of your own, and filters by related rows.</summary>
public static class JoinExtensions
{
    /// <summary>
    /// The rows that a foreign key ties to some row of <paramref name="others"/>, in either direction and each once: <c>WHERE EXISTS</c>.
    /// </summary>
    [QueryOperator]
    public static IQueryable<T> RelatedTo<T, TOther>(this IQueryable<T> source, IQueryable<TOther> others) =>
        Add(RelatedTo, source, others);

    /// <summary>The rows for which some row of <paramref name="others"/> meets the condition, each once: <c>WHERE EXISTS</c>.</summary>
    [QueryOperator]
    public static IQueryable<T> RelatedTo<T, TOther>(this IQueryable<T> source, IQueryable<TOther> others, Expression<Func<T, TOther, bool>> on) =>
        Add(RelatedTo, source, others, on);

    /// <summary>Each pair of rows that the one foreign key between the classes ties together.</summary>
    [QueryOperator]
    public static IQueryable<TResult> Join<TOuter, TInner, TResult>(
        this IQueryable<TOuter> outer, IQueryable<TInner> inner, Expression<Func<TOuter, TInner, TResult>> result) =>
        Add(Join, outer, inner, result);

    /// <summary>Each pair of rows that meets the condition.</summary>
    [QueryOperator]
    public static IQueryable<TResult> Join<TOuter, TInner, TResult>(
        this IQueryable<TOuter> outer,
        IQueryable<TInner> inner,
        Expression<Func<TOuter, TInner, bool>> on,
        Expression<Func<TOuter, TInner, TResult>> result) =>
        Add(Join, outer, inner, on, result);

    /// <summary>Each outer row, with each inner row or else null, as the one foreign key between the classes pairs them.</summary>
    [QueryOperator]
    public static IQueryable<TResult> LeftJoin<TOuter, TInner, TResult>(
        this IQueryable<TOuter> outer, IQueryable<TInner> inner, Expression<Func<TOuter, TInner?, TResult>> result) =>
        Add(LeftJoin, outer, inner, result);

    /// <summary>Each outer row, with each inner row or else null, as the condition pairs them.</summary>
    [QueryOperator]
    public static IQueryable<TResult> LeftJoin<TOuter, TInner, TResult>(
        this IQueryable<TOuter> outer,
        IQueryable<TInner> inner,
        Expression<Func<TOuter, TInner, bool>> on,
        Expression<Func<TOuter, TInner?, TResult>> result) =>
        Add(LeftJoin, outer, inner, on, result);

    /// <summary>Each inner row, with each outer row or else null, as the one foreign key between the classes pairs them.</summary>
    [QueryOperator]
    public static IQueryable<TResult> RightJoin<TOuter, TInner, TResult>(
        this IQueryable<TOuter> outer, IQueryable<TInner> inner, Expression<Func<TOuter?, TInner, TResult>> result) =>
        Add(RightJoin, outer, inner, result);

    /// <summary>Each inner row, with each outer row or else null, as the condition pairs them.</summary>
    [QueryOperator]
    public static IQueryable<TResult> RightJoin<TOuter, TInner, TResult>(
        this IQueryable<TOuter> outer,
        IQueryable<TInner> inner,
        Expression<Func<TOuter, TInner, bool>> on,
        Expression<Func<TOuter?, TInner, TResult>> result) =>
        Add(RightJoin, outer, inner, on, result);

    /// <summary>Each row of either side, with each row of the other or else null, as the one foreign key between the classes pairs them.</summary>
    [QueryOperator]
    public static IQueryable<TResult> FullJoin<TOuter, TInner, TResult>(
        this IQueryable<TOuter> outer, IQueryable<TInner> inner, Expression<Func<TOuter?, TInner?, TResult>> result) =>
        Add(FullJoin, outer, inner, result);

    /// <summary>Each row of either side, with each row of the other or else null, as the condition pairs them.</summary>
    [QueryOperator]
    public static IQueryable<TResult> FullJoin<TOuter, TInner, TResult>(
        this IQueryable<TOuter> outer,
        IQueryable<TInner> inner,
        Expression<Func<TOuter, TInner, bool>> on,
        Expression<Func<TOuter?, TInner?, TResult>> result) =>
        Add(FullJoin, outer, inner, on, result);

    // An overload for each number of lambdas, so that an operator can name itself without spelling out its own type.
    private static IQueryable<TResult> Add<TOuter, TInner, TResult>(Func<TOuter, TInner, IQueryable<TResult>> self, TOuter outer, TInner inner)
        where TOuter : IQueryable where TInner : IQueryable => Compose<TResult>(self, outer, inner);

    private static IQueryable<TResult> Add<TOuter, TInner, TLambda, TResult>(
        Func<TOuter, TInner, TLambda, IQueryable<TResult>> self, TOuter outer, TInner inner, TLambda lambda)
        where TOuter : IQueryable where TInner : IQueryable where TLambda : LambdaExpression => Compose<TResult>(self, outer, inner, lambda);

    private static IQueryable<TResult> Add<TOuter, TInner, TOn, TLambda, TResult>(
        Func<TOuter, TInner, TOn, TLambda, IQueryable<TResult>> self, TOuter outer, TInner inner, TOn on, TLambda lambda)
        where TOuter : IQueryable where TInner : IQueryable where TOn : LambdaExpression where TLambda : LambdaExpression =>
        Compose<TResult>(self, outer, inner, on, lambda);

    private static IQueryable<TResult> Compose<TResult>(Delegate self, IQueryable outer, IQueryable inner, params LambdaExpression[] lambdas)
    {
        QueryProvider.Of(outer, self.Method.Name);
        return outer.Then<TResult>(self, [inner.Expression, .. lambdas]);
    }
}
