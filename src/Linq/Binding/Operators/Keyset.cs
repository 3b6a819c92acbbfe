using System.Linq.Expressions;
using System.Text.Json;
using Rowan.Core.Mapping;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Selects;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Execution;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Operators;

/// <summary>Keyset pages: the rows after a cursor, found by comparing the keys of the order, so that no earlier row is read.</summary>
internal static class Keyset
{
    /// <summary>Stands for the rows after the cursor, each with its own place in the order.</summary>
    [QueryOperator]
    public static IQueryable<PlacedRow<T>> After<T>(IQueryable<T> source, PageCursor? cursor) =>
        source.Provider.CreateQuery<PlacedRow<T>>(Expression.Call(
            new Func<IQueryable<T>, PageCursor?, IQueryable<PlacedRow<T>>>(After).Method,
            source.Expression,
            Expression.Constant(cursor, typeof(PageCursor))));

    public static Scope Bind(OperatorCall call)
    {
        var (scope, cursor) = (call.Source(), call.Outer.Bind(call[1]));
        var select = scope.Select;
        select.MakePlain();
        if (select.Identity is null)
        {
            throw Refusal.Of(
                call[0],
                "its rows have no key to break ties by, so a page could repeat or miss some",
                "Page a query of keyed classes, or call Distinct first.");
        }

        var tieBreak = select.Identity.ConvertAll(key => new SqlOrdering(key, Descending: select.Order is [.., { Descending: true }]));
        select.Order = [.. select.Order.Concat(tieBreak).Select(o => o with { Key = o.Key.Type.Store.AsRead(o.Key), EngineNulls = false })];
        var order = select.NeededOrder();
        var fingerprint = PageCursor.Fingerprint(order);
        if (!scope.Values.IsNull(cursor))
        {
            SqlExpr Last(SqlType type, int place) =>
                Stored(scope, SqlValues.Compute(cursor, typeof(object), c => ((PageCursor)c!).Key(fingerprint, place, type.Store)), type);
            var last = order.Select((ordering, place) => Last(ordering.Key.Type, place)).ToList();
            scope.Require(Beyond(scope, order, last));
        }

        var keys = new ScalarShape(scope.Dialect.PackRow([.. order.Select(o => o.Key)]), typeof(JsonElement));
        select.Shape = Expression.New(call.Node.Type.ElementType()!.GetConstructors()[0], select.Shape, keys, Expression.Constant(fingerprint));
        return scope;
    }

    private static SqlExpr Stored(Scope scope, Caching.CapturedValue value, SqlType type) =>
        scope.Values.IsNull(value) ? new SqlLiteral(null, type) : new SqlParameter(value, type with { Converter = null }, IsNullable: false);

    private static SqlExpr Beyond(Scope scope, Nodes<SqlOrdering> order, List<SqlExpr> last)
    {
        var p = scope.Predicates;
        bool FitsRow(SqlOrdering o) =>
            o.Descending == order[0].Descending && !(o.Descending && o.Key.IsNullable) && o.Key.Type.Store.Comparable(o.Key) == o.Key;
        if (order.Count > 1 && order.All(FitsRow) && !last.Exists(value => value.IsNullable))
        {
            // A comparison of whole rows lets an index seek past any number of ties.
            string Row(int from) => string.Join(", ", Enumerable.Range(from, order.Count).Select(i => $"{{{i}}}"));
            return new SqlTemplate(
                $"({Row(0)}) {(order[0].Descending ? '<' : '>')} ({Row(order.Count)})",
                [.. order.Select(o => o.Key), .. last],
                p.Bool,
                IsNullable: true,
                Precedence.Comparison);
        }

        SqlExpr beyond = p.Constant(false);
        for (var i = order.Count - 1; i >= 0; i--) beyond = p.Or(
            Past(p, order[i], last[i], orEqual: false), p.And(p.Equal(order[i].Key, last[i]), beyond));
        return order.Count > 1 ? p.And(Past(p, order[0], last[0], orEqual: true), beyond) : beyond;
    }

    /// <summary>Whether a key comes after a value, with nulls first when ascending.</summary>
    private static SqlExpr Past(Predicates p, SqlOrdering ordering, SqlExpr value, bool orEqual) => (ordering.Descending, IsNull: value.IsNullable) switch
    {
        (false, true) => orEqual ? p.Constant(true) : p.IsNotNull(ordering.Key),
        (true, true) => orEqual ? p.IsNull(ordering.Key) : p.Constant(false),
        (false, false) => p.Compare(orEqual ? Comparison.GreaterOrEqual : Comparison.Greater, ordering.Key, value),
        (true, false) => p.Or(p.Compare(orEqual ? Comparison.LessOrEqual : Comparison.Less, ordering.Key, value), p.IsNull(ordering.Key)),
    };
}
