using System.Linq.Expressions;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Selects;

namespace Rowan.Linq.Binding.Operators;

/// <summary><c>Take</c> and <c>Skip</c>.</summary>
internal static class Paging
{
    public static Scope TakeOrSkip(OperatorCall call) => Page(call.Source(), call.Outer.Bind(call[1]), take: call.Name == nameof(Queryable.Take));

    public static Scope FromEnd(OperatorCall call) =>
        Reordering.Reverse(Page(Reordering.Reverse(call.Source()), call.Outer.Bind(call[1]), take: call.Name == nameof(Queryable.TakeLast)));

    public static Scope Take(Scope scope, int count) => Page(scope, Expression.Constant(count), take: true);

    public static Scope Page(Scope scope, Expression count, bool take)
    {
        var select = scope.Select;

        // LIMIT cannot use a column of the outer row on every engine, but a filter on the row's number can.
        if (!SqlValues.IsLocal(count))
        {
            return scope.Require(scope.Predicates.Compare(take ? Comparison.LessOrEqual : Comparison.Greater, scope.NumberRows(), scope.Sql(count)));
        }

        // A negative count means none in LINQ, but is an error or "all" in SQL.
        var clamped = scope.Sql(count is ConstantExpression { Value: int n }
            ? Expression.Constant(Math.Max(n, 0))
            : SqlValues.Compute(count, typeof(int), c => Math.Max((int)c!, 0)));
        if (select.Limit is not null || (!take && select.Offset is not null)) select.PushDown();
        if (take) select.Limit = clamped;
        else select.Offset = clamped;
        return scope;
    }
}
