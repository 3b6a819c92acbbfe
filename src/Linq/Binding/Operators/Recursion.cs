using System.Linq.Expressions;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Logic;
using Rowan.Linq.Binding.Objects;
using Rowan.Linq.Binding.Selects;
using Rowan.Linq.Binding.Shapes;

namespace Rowan.Linq.Binding.Operators;

/// <summary>
/// <c>Recurse</c>: a recursive common table of the keys that are reached, joined back to the table. UNION drops a key seen
/// before, which ends a cycle.
/// </summary>
internal static class Recursion
{
    public static Scope Bind(OperatorCall call)
    {
        var (outer, seed) = (call.Outer, call.Source());
        seed.Select.MakePlain();
        if (seed.Select.Shape.Required() is not EntityShape { Entity.Key.Count: > 0 } start)
        {
            throw Refusal.Of(call.Node, "Recurse needs entities with a key", "Call it before Select.");
        }

        var (name, maxDepth) = (outer.Translation.NewName("reach"), call.Count > 2 ? outer.Sql(outer.Bind(call[2])) : null);
        var (step, previous) = Reached(outer, start, alias => new SqlTable(null, name, alias));
        var depth = new SqlColumn(previous, "depth", outer.Dialect.TypeOf<int>(), IsNullable: false);
        var next = Next(step, call.Lambda(1));
        if (maxDepth is not null) step.Require(step.Predicates.Compare(Comparison.Less, depth, maxDepth));

        SqlProjection[] Columns(EntityShape entity, SqlExpr level) =>
            [.. Keys(entity.Key), .. maxDepth is null ? [] : new[] { new SqlProjection(level, depth.Name) }];
        var definition = new SqlSetOperation(
            SetOperator.Union,
            seed.Select.Build(Columns(start, outer.Literal(0))),
            step.Select.Build(Columns(next, SqlTemplate.Strict("{0} + {1}", [depth, outer.Literal(1)], depth.Type, Precedence.Additive))));

        var all = new TableAlias("reach");
        var keys = new SqlSelect([.. Keys(KeysOf(start, all))], new SqlTable(null, name, all)) { IsDistinct = maxDepth is not null };
        var result = Reached(outer, start, alias => new SqlDerivedTable(new SqlWith(name, definition, keys) { IsRecursive = true }, alias)).Rows;
        result.Select.Shape = Including.With(result.Select.Shape, start.Includes);
        return result;
    }

    /// <summary>The rows of the table whose keys a source lists.</summary>
    private static (Scope Rows, TableAlias Keys) Reached(Scope outer, EntityShape like, Func<TableAlias, SqlSource> keys)
    {
        var (select, alias) = (SequenceBinder.Table(outer, like.Table), new TableAlias("reach"));
        var on = outer.Predicates.And(
            ((EntityShape)select.Shape).Key.Zip(KeysOf(like, alias), (own, listed) => outer.Predicates.Compare(Comparison.Equal, own, listed)));
        select.Joins.Add(new(JoinKind.Inner, select.From!, on));
        select.From = keys(alias);
        return (outer.In(select), alias);
    }

    private static EntityShape Next(Scope step, LambdaExpression selector)
    {
        var bound = step.Apply(selector);
        var next = Relations.Unwrap(bound)
            ?? (selector.ReturnType.IsAssignableFrom(step.Select.Shape.Type) ? bound : JoinBuilder.Flatten(step, bound));
        if (Absence.IsNull(step, next) is { } isNull) step.Require(step.Predicates.Not(isNull));
        return next.Required() is EntityShape entity && entity.Table == ((EntityShape)step.Select.Shape).Table
            ? entity
            : throw Refusal.Of(selector, "it does not lead to rows of the same class", "Name a navigation, or a query of that class.");
    }

    private static IEnumerable<SqlProjection> Keys(IEnumerable<SqlExpr> values) => values.Select((value, i) => new SqlProjection(value, $"k{i + 1}"));

    private static IEnumerable<SqlExpr> KeysOf(EntityShape like, TableAlias alias) =>
        like.Key.Select((key, i) => new SqlColumn(alias, $"k{i + 1}", key.Type, IsNullable: false));
}
