using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using Rowan.Linq.Writes;

namespace Rowan;

/// <summary>The assignments of an <c>ExecuteUpdate</c>. Every value is worked out from the row as it was before the update.</summary>
public sealed class Setters<T>
{
    private readonly Expression _none;

    internal Setters(Expression rows) => Call = _none = Expression.Call(new Func<IQueryable<T>, int>(SetWrites.Update).Method, rows);

    /// <summary>The query, inside a call for each assignment so far.</summary>
    internal Expression Call { get; private set; }

    internal bool IsEmpty => Call == _none;

    /// <summary>Gives a member, or a reference, the same value in every row.</summary>
    [OverloadResolutionPriority(1)]
    public Setters<T> Set<TValue>(Expression<Func<T, TValue>> member, TValue value)
    {
        ArgumentNullException.ThrowIfNull(member);

        // In a box the value is a captured variable: a parameter, and one plan for all values.
        var boxed = Expression.Field(Expression.Constant(new StrongBox<TValue>(value)), nameof(StrongBox<>.Value));
        return Assign(member, Expression.Lambda<Func<T, TValue>>(boxed, member.Parameters));
    }

    /// <summary>Gives a member a value that the database works out for each row.</summary>
    public Setters<T> Set<TValue>(Expression<Func<T, TValue>> member, Expression<Func<T, TValue>> value)
    {
        ArgumentNullException.ThrowIfNull(member);
        ArgumentNullException.ThrowIfNull(value);
        return Assign(member, value);
    }

    private Setters<T> Assign<TValue>(Expression<Func<T, TValue>> member, Expression<Func<T, TValue>> value)
    {
        Func<int, Expression<Func<T, TValue>>, Expression<Func<T, TValue>>, int> set = SetWrites.Set;
        Call = Expression.Call(set.Method, Call, Expression.Quote(member), Expression.Quote(value));
        return this;
    }
}
