using System.Linq.Expressions;
using Rowan.Linq.Caching;
using Rowan.Linq.Parsing;
using Rowan.Linq.Queries;
using Rowan.Linq.Raw;

namespace Rowan;

/// <summary>Makes and combines <see cref="Clause{T}"/> objects.</summary>
public static class Clause
{
    /// <summary>A clause from a lambda.</summary>
    public static Clause<T> Of<T>(Expression<Func<T, bool>> predicate) => new(predicate ?? throw new ArgumentNullException(nameof(predicate)));

    /// <summary>A clause in SQL, on the columns of the class's table. Holes become parameters. It cannot run in memory.</summary>
    public static Clause<T> Sql<T>(FormattableString condition) => SqlRaw<T>(condition.Format, condition.GetArguments());

    /// <summary>A clause in SQL that is built at run time, with holes written <c>{0}</c>.</summary>
    public static Clause<T> SqlRaw<T>(string condition, params object?[] values) => new(RawSqlExpression.Condition<T>(condition, values ?? [null]));

    /// <summary>Matches what all of the clauses match; with none, every row.</summary>
    public static Clause<T> All<T>(params IEnumerable<Clause<T>> clauses) => new(ExpressionType.AndAlso, [.. clauses]);

    /// <summary>Matches what any of the clauses matches; with none, no row.</summary>
    public static Clause<T> Any<T>(params IEnumerable<Clause<T>> clauses) => new(ExpressionType.OrElse, [.. clauses]);
}

/// <summary>A condition that can be kept, combined with <c>&amp;</c>, <c>|</c> and <c>!</c>, used inside other queries and run in memory.</summary>
public sealed class Clause<T> : IClause
{
    private readonly ExpressionType _kind;
    private readonly Clause<T>[] _parts = [];
    private Expression<Func<T, bool>>? _predicate;
    private Func<T, bool>? _compiled;

    internal Clause(Expression<Func<T, bool>> predicate) => (_kind, _predicate) = (ExpressionType.Lambda, predicate);

    internal Clause(ExpressionType kind, Clause<T>[] parts) =>
        (_kind, _parts) = (kind, Array.IndexOf(parts, null) < 0 ? parts : throw new ArgumentNullException(nameof(parts), "A clause to combine is null."));

    /// <summary>The clause as one lambda. It is built when first needed, so that combining thousands of clauses takes linear time.</summary>
    public Expression<Func<T, bool>> Predicate => _predicate ??= Build();

    LambdaExpression IClause.Predicate => Predicate;

    /// <summary>Both clauses.</summary>
    public static Clause<T> operator &(Clause<T> left, Clause<T> right) => Clause.All(left, right);

    /// <summary>Either clause.</summary>
    public static Clause<T> operator |(Clause<T> left, Clause<T> right) => Clause.Any(left, right);

    /// <summary>The opposite clause.</summary>
    public static Clause<T> operator !(Clause<T> clause) => new(ExpressionType.Not, [clause]);

    /// <summary>Lets a clause stand wherever a predicate does, as in <c>Count</c> or <c>First</c>.</summary>
    public static implicit operator Expression<Func<T, bool>>(Clause<T> clause) => clause.Predicate;

    /// <summary>Whether an object meets the clause; null never does. Inside a query, this becomes SQL.</summary>
    public bool Matches(T? item) => item is not null && (_compiled ??= Predicate.Mentions(node => node is RawSqlExpression)
        ? throw new InvalidOperationException("A clause that is made of SQL cannot run in memory. Use it in a query.")
        : Predicate.Compile())(item);

    /// <inheritdoc/>
    public override string ToString() => Predicate.ToString();

    private Expression<Func<T, bool>> Build()
    {
        var (row, nodes) = (Expression.Parameter(typeof(T), "x"), 0);
        return Expression.Lambda<Func<T, bool>>(Body(row, 0, ref nodes), row);
    }

    private Expression Body(ParameterExpression row, int depth, ref int nodes)
    {
        QueryLimits.CheckDepth(depth);
        if (_kind == ExpressionType.Lambda) return Predicate.Apply(row);
        if (_kind == ExpressionType.Not) return Expression.Not(_parts[0].Body(row, depth + 1, ref nodes));

        var (pending, operands) = (new Stack<Clause<T>>([this]), new List<Expression>());
        while (pending.TryPop(out var next))
        {
            QueryLimits.CheckSize(++nodes);
            if (next._kind != _kind) operands.Add(next.Body(row, depth + 1, ref nodes));
            else for (var i = next._parts.Length - 1; i >= 0; i--) pending.Push(next._parts[i]);
        }

        return operands.Count == 0 ? Expression.Constant(_kind == ExpressionType.AndAlso) : Chains.Balance(_kind, [.. operands]);
    }
}
