using System.Collections;
using System.Linq.Expressions;

namespace Rowan.Benchmarks.Peers;

/// <summary>The hand-written code, after C# has built the LINQ query's tree and nobody has looked at it: what any LINQ provider starts from.</summary>
internal sealed class TreeBuilder(Target target) : HandWritten(target)
{
    private readonly IQueryable<Item> _items = new Unread<Item>(Expression.Constant(null, typeof(IQueryable<Item>)));

    public override Item? ByKey(int id) => _items.FirstOrDefault(i => i.Id == id) ?? base.ByKey(id);

    public override List<Item> Page(int owner)
    {
        GC.KeepAlive(Queries.Page(_items, owner));
        return base.Page(owner);
    }

    private sealed class Unread<T>(Expression tree) : IOrderedQueryable<T>, IQueryProvider
    {
        public Type ElementType => typeof(T);

        public Expression Expression => tree;

        public IQueryProvider Provider => this;

        public IQueryable<TElement> CreateQuery<TElement>(Expression expression) => new Unread<TElement>(expression);

        public IQueryable CreateQuery(Expression expression) => CreateQuery<T>(expression);

        public TResult Execute<TResult>(Expression expression) => default!;

        public object? Execute(Expression expression) => null;

        public IEnumerator<T> GetEnumerator() => Enumerable.Empty<T>().GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
