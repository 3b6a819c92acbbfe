using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Raw;

/// <summary>
/// Inside a lambda, as in a compiled query, a call such as <c>Query&lt;T&gt;($"…")</c> is not made but only described.
/// This gives the tree that it would have made, with expressions in the holes.
/// </summary>
internal static class RawCalls
{
    /// <param name="call">A call of one of <see cref="RawQueryExtensions"/>.</param>
    /// <param name="evaluate">Works out an expression that uses no parameter.</param>
    public static Expression Restate(MethodCallExpression call, Func<Expression, object?> evaluate)
    {
        var (source, element) = (call.Arguments[0], call.Type.GenericTypeArguments[0]);
        var arguments = call.Arguments[1] is MethodCallExpression create && create.Method.DeclaringType == typeof(FormattableStringFactory)
            ? create.Arguments.ToList()
            : [.. call.Arguments.Skip(1)];
        var (format, holes) = arguments switch
        {
            [var text, NewArrayExpression { NodeType: ExpressionType.NewArrayInit } array] when text.IsClosed() =>
                ((string)evaluate(text)!, array.Expressions.Select(hole => hole.WithoutCasts())),
            [var whole] when whole.IsClosed() && evaluate(whole) is FormattableString sql =>
                (sql.Format, sql.GetArguments().Select(Expression.Constant)),
            _ => throw new QueryTranslationException(
                $"The SQL of '{call}' depends on a row or on an argument of a compiled query. Write it in place, with such values in its holes."),
        };

        RawSqlExpression Sql(Type type, Expression? row = null) => new(format, holes.ToList().AsReadOnly(), type, row);
        if (call.Method.Name.StartsWith(nameof(RawQueryExtensions.Query), StringComparison.Ordinal)) return Sql(call.Type);
        return call.Method.Name.StartsWith(nameof(RawQueryExtensions.WithSql), StringComparison.Ordinal)
            ? Expression.Call(typeof(RawSources), nameof(RawSources.WithTail), [element], source, Sql(typeof(string)))
            : Expression.Call(typeof(Queryable), nameof(Queryable.Where), [element], source, Calls.Over(source, row => Sql(typeof(bool), row)));
    }
}
