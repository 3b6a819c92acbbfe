using System.Linq.Expressions;
using System.Reflection;
using Rowan.Core.Execution;
using Rowan.Core.Mapping;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Execution;

/// <summary>Where LINQ's operators hand their trees to Rowan.</summary>
internal sealed class QueryProvider(DataContext context) : IQueryProvider
{
    public DataContext Context => context;

    /// <summary>The provider of a query that must be Rowan's for an operation to make sense.</summary>
    public static QueryProvider Of(IQueryable query, string operation) => (query ?? throw new ArgumentNullException(nameof(query))).Provider as QueryProvider
        ?? throw new InvalidOperationException($"{operation} needs a query that starts from Set<T>() or Query<T>(), not one in memory.");

    public QueryCall Call(Expression query) => QueryCall.Of(context, query);

    public IQueryable<TElement> CreateQuery<TElement>(Expression expression) => new Query<TElement>(this, expression);

    public IQueryable CreateQuery(Expression expression) => (IQueryable)Activator.CreateInstance(typeof(Query<>).MakeGenericType(expression.Type.ElementType()!), this, expression)!;

    public TResult Execute<TResult>(Expression expression) => expression.Type == typeof(TResult) && !IsSequence(expression)
        ? Call(expression).Value<TResult>(async: false, default).Now()
        : (TResult)Execute(expression)!;

    public object? Execute(Expression expression) => IsSequence(expression)
        ? CreateQuery(expression)
        : ((Func<Expression, int>)Execute<int>).Method.GetGenericMethodDefinition().MakeGenericMethod(expression.Type).Invoke(this, BindingFlags.DoNotWrapExceptions, null, [expression], null);

    private static bool IsSequence(Expression expression) =>
        expression.Type.IsInterface && typeof(IQueryable).IsAssignableFrom(expression.Type) && !(expression is MethodCallExpression call && Binding.Operators.Elements.Handles(call));
}
