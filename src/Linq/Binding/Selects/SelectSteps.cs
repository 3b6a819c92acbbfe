using System.Linq.Expressions;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Logic;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Selects;

/// <summary>
/// Filtering, projecting and sorting a select, which most operators come down to. Each step may first push the select down,
/// which changes its row, so it takes an unbound expression and a function that puts the current row into it.
/// </summary>
internal static class SelectSteps
{
    public static Scope Filter(this Scope scope, LambdaExpression predicate) =>
        scope.Filter(predicate.Body, _ => predicate.Apply(scope.Select.Shape));

    public static Scope Filter(this Scope scope, Expression predicate, Func<Expression, Expression>? resolve = null)
    {
        var select = scope.Select;

        // A join's condition must stay out of HAVING, so that it can move to ON.
        if (select.IsPaged || select.HasWindows || (!select.IsPlain && predicate.Mentions(node => node is Match))) select.PushDown();
        if (Calls.HasWindow(predicate))
        {
            throw Refusal.Of(predicate, "a window cannot stand in a filter", "Select its result first, and filter on that.");
        }

        select.PrepareFor(predicate);
        return scope.Require(scope.Condition(scope.Bind(resolve?.Invoke(predicate) ?? predicate)));
    }

    /// <summary>Adds a condition that is already bound against the current row.</summary>
    public static Scope Require(this Scope scope, SqlExpr condition)
    {
        var conditions = scope.Select.GroupBy is null ? scope.Select.Where : scope.Select.Having;
        if (condition is SqlLogic { IsAnd: true } all) conditions.AddRange(all.Operands);
        else if (condition is not SqlLiteral { Value: true }) conditions.Add(condition);
        return scope;
    }

    public static Scope Project(this Scope scope, LambdaExpression selector) => scope.Project(selector.Body, _ => selector.Apply(scope.Select.Shape));

    public static Scope Project(this Scope scope, Expression selector, Func<Expression, Expression> resolve)
    {
        var select = scope.Select;
        if (select.Distinct is not null) select.PushDown();
        select.PrepareFor(selector);
        select.Shape = Absence.MissingAsFalse(scope, scope.Bind(resolve(selector)));
        select.HasWindows |= Calls.HasWindow(selector);
        return scope;
    }

    /// <summary>Sorts by the keys. The earlier order stays behind them as the tie-break, since LINQ's sort is stable.</summary>
    public static Scope Sort(this Scope scope, IReadOnlyList<(Expression Key, bool Descending)> keys, Func<Expression, Expression> resolve)
    {
        var select = scope.Select;
        if (select.IsPaged) select.PushDown();
        foreach (var (key, _) in keys) select.PrepareFor(key);
        var order = new List<SqlOrdering>();
        foreach (var (key, descending) in keys)
        {
            var values = SortKeys.Of(scope, scope.Bind(resolve(key)));
            order.AddRange(values.Select(value => new SqlOrdering(value, descending, scope.Translation.EngineNullOrder)));
        }
        select.Order.InsertRange(0, order);
        select.HasWindows |= keys.Any(k => Calls.HasWindow(k.Key));
        if (select.Distinct is not { } distinct || order.TrueForAll(o => distinct.Contains(o.Key))) return scope;

        // SELECT DISTINCT can be ordered only by what it selects. A key that follows from those values adds no rows.
        select.PushDown();
        return scope;
    }

    public static Scope Sort(this Scope scope, LambdaExpression key, bool descending) =>
        scope.Sort([(key.Body, descending)], _ => key.Apply(scope.Select.Shape));

    /// <summary>A scalar subquery or aggregate as the one column of a select.</summary>
    public static SqlSubquery Subquery(this SelectBuilder select, SqlExpr value, bool isNullable = true) =>
        new(select.Build([new(value)]), value.Type, isNullable);

    public static SqlExists Exists(this Scope scope)
    {
        var select = scope.Select;
        if (select.Offset is null) (select.Distinct, select.Order) = (null, []);
        else if (select.Distinct is not null) select.PushDown();
        return new(select.Build([]), scope.Predicates.Bool);
    }
}
