using System.Linq.Expressions;
using Rowan.Linq.Execution;

namespace Rowan.Linq.Queries;

/// <summary>Runs one of <see cref="Queryable"/>'s operators without blocking, or on a query in memory, as it is.</summary>
internal static class Terminal
{
    public static Task<TResult> Run<T, TResult>(Func<IQueryable<T>, TResult> terminal, IQueryable<T> source, CancellationToken cancellationToken) =>
        source.IsInMemory()
            ? InMemory(terminal, source, cancellationToken)
            : Send<TResult>(source, Expression.Call(terminal.Method, source.Expression), cancellationToken);

    public static Task<TResult> Run<T, TArgument, TResult>(
        Func<IQueryable<T>, TArgument, TResult> terminal, IQueryable<T> source, TArgument argument, CancellationToken cancellationToken)
    {
        if (source.IsInMemory())
        {
            return InMemory(static call => call.terminal(call.source, call.argument), (terminal, source, argument), cancellationToken);
        }

        Expression node = argument is LambdaExpression lambda ? Expression.Quote(lambda) : Expression.Constant(argument, typeof(TArgument));
        return Send<TResult>(source, Expression.Call(terminal.Method, source.Expression, node), cancellationToken);
    }

    public static Task<TResult> InMemory<TState, TResult>(Func<TState, TResult> run, TState state, CancellationToken cancellationToken) =>
        cancellationToken.IsCancellationRequested ? Task.FromCanceled<TResult>(cancellationToken) : Task.FromResult(run(state));

    private static Task<TResult> Send<TResult>(IQueryable source, Expression call, CancellationToken cancellationToken) =>
        ((QueryProvider)source.Provider).Call(call).Value<TResult>(async: true, cancellationToken).AsTask();
}
