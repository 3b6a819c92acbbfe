using System.Collections;
using System.Linq.Expressions;

namespace Rowan.Testing;

/// <summary>LINQ to Objects under the rules that Rowan states: text is ordinal, and a member of null behaves as <c>?.</c>.</summary>
public sealed class MemoryQuery : IQueryProvider
{
    private static readonly MemoryQuery Instance = new();
    private static readonly IQueryProvider Objects = Array.Empty<object>().AsQueryable().Provider;

    public static IQueryable<T> Over<T>(IEnumerable<T> rows) => new Rows<T>(Expression.Constant(rows.AsQueryable(), typeof(IQueryable<T>)));

    public IQueryable<T> CreateQuery<T>(Expression expression) => new Rows<T>(expression);

    public IQueryable CreateQuery(Expression expression) =>
        (IQueryable)Activator.CreateInstance(typeof(Rows<>).MakeGenericType(expression.Type.GenericTypeArguments), expression)!;

    public T Execute<T>(Expression expression) => Objects.Execute<T>(Rewrite(expression));

    public object? Execute(Expression expression) => Objects.Execute(Rewrite(expression));

    private static Expression Rewrite(Expression query) => new OrdinalText().Visit(new NullPropagation().Visit(new CapturedQueries().Visit(query))!);

    private sealed class Rows<T>(Expression expression) : IOrderedQueryable<T>
    {
        public Type ElementType => typeof(T);

        public Expression Expression => expression;

        public IQueryProvider Provider => Instance;

        public IEnumerator<T> GetEnumerator() => Instance.Execute<IEnumerable<T>>(expression).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }

    /// <summary>Inlines the queries that a lambda captures, which would otherwise be compiled again for every row.</summary>
    private sealed class CapturedQueries : ExpressionVisitor
    {
        protected override Expression VisitMember(MemberExpression node) =>
            typeof(IQueryable).IsAssignableFrom(node.Type) && IsCaptured(node)
            && Expression.Lambda<Func<IQueryable?>>(node).Compile(preferInterpretation: true)() is { Provider: MemoryQuery } query
            && node.Type.IsAssignableFrom(query.Expression.Type)
                ? Visit(query.Expression)
                : base.VisitMember(node);

        // LINQ to Objects turns an inlined query into a plain sequence, which a member that holds a query cannot take.
        protected override Expression VisitNew(NewExpression node) => node.Update(node.Arguments.Select(argument =>
            argument.Type.IsGenericType && argument.Type.GetGenericTypeDefinition() == typeof(IQueryable<>)
                ? Expression.Call(typeof(Queryable), nameof(Queryable.AsQueryable), argument.Type.GenericTypeArguments, Visit(argument))
                : Visit(argument)));

        private static bool IsCaptured(Expression? node) => node is null or ConstantExpression || (node is MemberExpression member && IsCaptured(member.Expression));
    }
}
