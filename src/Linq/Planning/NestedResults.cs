using System.Collections;
using System.Linq.Expressions;
using System.Reflection;
using System.Text.Json;
using Rowan.Core.Execution;
using Rowan.Core.Mapping;
using Rowan.Core.Materialization;
using Rowan.Core.Sql;
using Rowan.Linq.Binding;
using Rowan.Linq.Binding.Operators;
using Rowan.Linq.Binding.Selects;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Execution;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Planning;

/// <summary>
/// A collection inside a result travels as one value: a JSON array of rows, or an array for each column.
/// So a query stays one statement with one row for each parent.
/// </summary>
internal static class NestedResults
{
    /// <summary>The subquery that gathers the rows, and the function that reads its value into a list.</summary>
    public static (SqlExpr Sql, Delegate Read) Subquery(Scope rows, Type element, ParameterExpression run)
    {
        var select = rows.Select;
        select.MakePlain();
        var (columns, read) = Project(rows, select.Shape, element, run);
        if (!select.OwnsAggregateOf([.. columns, .. select.NeededOrder().Select(ordering => ordering.Key)])) columns = [.. select.PushDown(columns.DefaultIfEmpty(rows.Literal(1)))];
        return (select.Subquery(rows.Dialect.GatherRows(rows.Dialect.PackRow(columns), select.NeededOrder()), isNullable: false), read);
    }

    /// <summary>The same with an array for each column; null if the rows have an order, in which each array might break ties its own way.</summary>
    public static (SqlExpr Sql, Delegate Read)? ByColumn(Scope rows, Type element, ParameterExpression run)
    {
        var select = rows.Select;
        select.MakePlain();
        if (rows.Dialect.GatherColumns is not { } gather || select.NeededOrder().Count > 0) return null;

        var row = Expression.Parameter(typeof(Row), "row");
        var (columns, read) = Projector.Project(rows, Cells.OfRow(row), run, select.Shape);
        if (!columns.TrueForAll(column => select.OwnsAggregateOf(column))) columns = [.. select.PushDown(columns)];
        var gathered = gather(columns, column => IsPinned(select, column));
        return (select.Subquery(gathered, isNullable: false), ListReader(nameof(ReadColumns), read.As(element), row, run, element));
    }

    /// <summary>The same for the rows of a group, gathered by the grouped select itself; null if they need a subquery.</summary>
    public static (SqlExpr Sql, Delegate Read)? InGroup(Scope scope, Expression sequence, Type element, ParameterExpression run)
    {
        if (GroupRows.Of(scope, sequence) is not { Filter: null, IsDistinct: false } rows || !ShapeMapper.Values(rows.Element).Exists(scope.Select.Uses)) return null;
        scope.Select.InAggregate = true;
        var (columns, read) = Project(scope, rows.Element, element, run);
        scope.Select.InAggregate = false;
        return (scope.Dialect.GatherRows(scope.Dialect.PackRow(columns), rows.Order), read);
    }

    /// <summary>A list as the collection type that the query asked for.</summary>
    public static Expression Adapt(Expression list, Type type)
    {
        var element = list.Type.GenericTypeArguments[0];
        var set = typeof(HashSet<>).MakeGenericType(element);
        if (type.IsAssignableFrom(list.Type)) return Expression.Convert(list, type);
        if (type.IsArray) return Expression.Call(list, nameof(List<>.ToArray), null);
        if (typeof(IQueryable).IsAssignableFrom(type)) return Expression.Convert(Expression.Call(typeof(Queryable), nameof(Queryable.AsQueryable), [element], list), type);
        if (type == typeof(IOrderedEnumerable<>).MakeGenericType(element)) return Calls.Map(nameof(Enumerable.OrderBy), list, Calls.Over(list, _ => Expression.Constant(0)));
        return (type.IsAssignableFrom(set) ? set : type).GetConstructor([list.Type]) is { } constructor
            ? Expression.Convert(Expression.New(constructor, list), type)
            : throw Refusal.Of(Expression.Default(type), $"a {type.Name} cannot be made from a list", "Call ToList() on it.");
    }

    public static Expression Group(Expression key, Expression list, Type type) =>
        Expression.Convert(Expression.New(typeof(Grouping<,>).MakeGenericType(type.GenericTypeArguments).GetConstructors()[0], key, list), type);

    /// <summary>Whether the filter holds the column to an integer of the outer row, as it does the foreign key of a collection.</summary>
    private static bool IsPinned(SelectBuilder select, SqlExpr column) => select.Where.Exists(condition =>
        condition is SqlComparison { Operator: Comparison.Equal, Left: SqlColumn left, Right: SqlColumn right }
        && (left == column || right == column)
        && select.Uses(left) != select.Uses(right)
        && left.Type.Store.ClrType.IsWholeNumber()
        && right.Type.Store.ClrType.IsWholeNumber());

    private static (List<SqlExpr> Columns, Delegate Read) Project(Scope scope, Expression shape, Type element, ParameterExpression run)
    {
        var row = Expression.Parameter(typeof(JsonElement), "row");
        var (columns, read) = Projector.Project(scope, Cells.OfPacked(row), run, shape);
        return (columns, ListReader(nameof(ReadRows), read.As(element), row, run, element));
    }

    /// <summary>Compiles the reading of one element, and hands it to the named method below, which loops over the rows.</summary>
    private static Delegate ListReader(string loop, Expression read, ParameterExpression row, ParameterExpression run, Type element)
    {
        var item = Expression.Lambda(Expression.GetFuncType(row.Type, run.Type, element), read, row, run).Compile();
        return (Delegate)typeof(NestedResults).GetMethod(loop, BindingFlags.Static | BindingFlags.NonPublic)!.MakeGenericMethod(element).Invoke(null, [item])!;
    }

    private static Func<GatheredColumns, QueryRun, List<T>> ReadColumns<T>(Func<Row, QueryRun, T> item) => (columns, run) =>
    {
        using (columns)
        {
            var list = new List<T>(columns.Length);
            while (columns.MoveNext()) list.Add(item(columns, run));
            return list;
        }
    };

    private static Func<JsonElement, QueryRun, List<T>> ReadRows<T>(Func<JsonElement, QueryRun, T> item) => (array, run) =>
    {
        var list = new List<T>(array.GetArrayLength());
        foreach (var row in array.EnumerateArray()) list.Add(item(row, run));
        return list;
    };

    private sealed class Grouping<TKey, TElement>(TKey key, List<TElement> elements) : IGrouping<TKey, TElement>
    {
        public TKey Key => key;

        public IEnumerator<TElement> GetEnumerator() => elements.GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
