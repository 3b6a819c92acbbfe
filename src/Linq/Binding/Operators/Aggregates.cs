using System.Linq.Expressions;
using Rowan.Core.Mapping;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Logic;
using Rowan.Linq.Binding.Selects;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Operators;

/// <summary><c>Count</c>, <c>Sum</c>, <c>Average</c>, <c>Min</c> and <c>Max</c>: over the rows of a group, or as a subquery.</summary>
internal static class Aggregates
{
    public static Expression Count(OperatorCall call)
    {
        var (outer, type) = (call.Outer, call.Outer.Values.Storage.Dialect.FindStoreType(call.Node.Type)!);
        if (GroupRows.Of(outer, call[0], call.Count > 1 ? call.Lambda(1) : null) is { } rows)
        {
            return new ScalarShape(Count(outer, rows, new(type)), call.Node.Type);
        }

        var select = call.FilteredSource().Select;
        select.MakePlain();
        return new ScalarShape(select.Subquery(new SqlAggregate("count", [], new(type), IsNullable: false), isNullable: false), call.Node.Type);
    }

    public static SqlExpr Count(Scope scope, GroupedRows rows, SqlType type)
    {
        var all = new SqlAggregate("count", [], type, IsNullable: false) { Filter = rows.Filter };
        if (!rows.IsDistinct) return all;

        // count(DISTINCT x) leaves out null, which LINQ counts as one more value.
        var value = scope.Sql(rows.Element);
        var distinct = all with { Arguments = [value], IsDistinct = true };
        if (!value.IsNullable) return distinct;
        var nulls = distinct with { Arguments = [scope.Literal(1)], Filter = scope.Predicates.And(rows.Filter, scope.Predicates.IsNull(value)) };
        return SqlTemplate.Strict("{0} + {1}", [distinct, nulls], type, Precedence.Additive);
    }

    public static Expression Compute(OperatorCall call)
    {
        var (outer, selector) = (call.Outer, call.Count > 1 ? call.Lambda(1) : null);
        if (GroupRows.Of(outer, call[0]) is { } rows && (selector is null || !rows.IsDistinct)
            && outer.Values.ToSql(selector is null ? rows.Element : GroupRows.Apply(outer, rows, selector)) is { } grouped
            && GroupRows.CanAggregate(outer, grouped)
            && Spell(call, grouped, rows.Filter, rows.IsDistinct) is { } inGroup)
        {
            // A group has at least one row.
            return new ScalarShape(
                inGroup with { IsNullable = inGroup.IsNullable && (grouped.IsNullable || rows.Filter is not null) }, call.Node.Type);
        }

        var scope = call.Source();
        scope.Select.MakePlain();
        if (selector is not null) scope.Project(selector);
        scope.Select.MakePlain();
        var operand = scope.Sql(scope.Select.Shape);
        if (!scope.Select.OwnsAggregateOf(operand)) operand = scope.Select.PushDown(operand)[0];
        if (Spell(call, operand, filter: null, distinct: false) is { } aggregate)
        {
            return new ScalarShape(scope.Select.Subquery(aggregate, aggregate.IsNullable), call.Node.Type);
        }

        if (call.Name is not (nameof(Queryable.Min) or nameof(Queryable.Max)))
        {
            throw Refusal.Of(call.Node, $"SQL cannot add up values of {operand.Type.ClrType.Name} as they are stored");
        }

        // The engine's min and max cannot compare these values, but the first of them in order is the same thing.
        var keys = SortKeys.Of(scope, new ScalarShape(operand, call.Node.Type));
        scope.Require(scope.Predicates.IsNotNull(operand));
        scope.Select.Order = [.. keys.Select(key => new SqlOrdering(key, Descending: call.Name == nameof(Queryable.Max)))];
        return new ScalarShape(Paging.Take(scope, 1).Select.Subquery(operand), call.Node.Type);
    }

    private static SqlExpr? Spell(OperatorCall call, SqlExpr operand, SqlExpr? filter, bool distinct)
    {
        var (dialect, kind) = (call.Outer.Dialect, Enum.Parse<AggregateKind>(call.Name));
        var picks = kind is AggregateKind.Min or AggregateKind.Max;
        if (operand.Type.Converter is { } converter && !(picks && converter.KeepsOrder)) return null;

        var type = picks ? operand.Type : new(dialect.FindStoreType(call.Node.Type.NonNullable())!);
        var result = dialect.Operations.Aggregate(new(kind, operand, type) { Filter = filter, IsDistinct = distinct });
        return result is null || kind != AggregateKind.Sum
            ? result
            : SqlTemplate.Call("coalesce", [result, new SqlLiteral(Activator.CreateInstance(type.ClrType), type)], result.Type, isNullable: false);
    }
}
