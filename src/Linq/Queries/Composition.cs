using System.Linq.Expressions;
using Rowan.Linq.Execution;

namespace Rowan.Linq.Queries;

/// <summary>How a public operator adds itself to a query's tree.</summary>
internal static class Composition
{
    /// <summary>Whether the query is not Rowan's, as in a user's unit test over a list.</summary>
    public static bool IsInMemory(this IQueryable source) => (source ?? throw new ArgumentNullException(nameof(source))).Provider is not QueryProvider;

    public static IQueryable<TResult> Then<TResult>(this IQueryable source, Delegate self, params Expression[] arguments) =>
        source.Provider.CreateQuery<TResult>(Expression.Call(self.Method, [source.Expression, .. arguments]));
}
