using System.Collections;
using System.Linq.Expressions;

namespace Rowan.Linq.Execution;

/// <summary>A query that has not run: an expression tree, and the context that will run it.</summary>
internal sealed class Query<T>(QueryProvider provider, Expression expression) : IOrderedQueryable<T>, IAsyncEnumerable<T>
{
    public Type ElementType => typeof(T);

    public Expression Expression => expression;

    public IQueryProvider Provider => provider;

    public IEnumerator<T> GetEnumerator() => new RowStream<T>(provider.Call(expression), default);

    public IAsyncEnumerator<T> GetAsyncEnumerator(CancellationToken cancellationToken = default) => new RowStream<T>(provider.Call(expression), cancellationToken);

    public override string ToString() => expression.ToString();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
