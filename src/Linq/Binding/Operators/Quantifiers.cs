using System.Linq.Expressions;
using Rowan.Core.Mapping;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Collections;
using Rowan.Linq.Binding.Logic;
using Rowan.Linq.Binding.Objects;
using Rowan.Linq.Binding.Selects;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Operators;

/// <summary><c>Any</c>, <c>All</c> and <c>Contains</c>.</summary>
internal static class Quantifiers
{
    public static Expression AnyOrAll(OperatorCall call)
    {
        var (outer, isAll) = (call.Outer, call.Name == nameof(Queryable.All));
        var test = call.Count > 1 ? call.Lambda(1) : null;
        if (isAll) test = Expression.Lambda(Expression.Not(test!.Body), test.Parameters);

        var found = GroupRows.Of(outer, call[0], test) is { } rows
            ? outer.Predicates.Compare(
                Comparison.Greater, Aggregates.Count(outer, rows with { IsDistinct = false }, outer.Dialect.TypeOf<long>()), outer.Literal(0L))
            : (test is null ? call.Source() : call.Source().Filter(test)).Exists();
        return outer.Truth(isAll ? outer.Predicates.Not(found) : found);
    }

    public static Expression Contains(OperatorCall call)
    {
        var (outer, source, item) = (call.Outer, call.Outer.Bind(call[0]), call.Outer.Bind(call[1]));
        return outer.Truth(source.WithoutCasts() switch
        {
            var listed when ListedItems.Of(listed) is { } items => outer.Predicates.Or(items.Select(element => Equality.Same(outer, element, item))),
            var list when SqlValues.IsLocal(list) && InLocalList(outer, list, item) is { } listed => listed,
            _ => InSubquery(outer, source, item),
        });
    }

    private static SqlExpr? InLocalList(Scope scope, Expression list, Expression item)
    {
        var (p, element) = (scope.Predicates, list.Type.ElementType()!);
        list = DefaultComparers.Checked(list);
        if (item.Required() is EntityShape { Entity.Key: [{ Member: { } key } column] })
        {
            var keyType = column.ClrType.OrNull();
            var keys = Calls.Select(list, entity => Expression.Condition(
                Expression.ReferenceEqual(entity, Expression.Constant(null)),
                Expression.Default(keyType),
                Expression.MakeMemberAccess(entity.As(key.DeclaringType!), key).As(keyType)));
            return InLocalList(scope, SqlValues.Compute(keys), MemberBinder.Access(scope, item, key)!);
        }

        if (scope.Values.ToSql(item) is not { } value || value.Type.Converter?.Json is not null) return null;
        if (value is SqlTemplate { Widens: true, Arguments: [SqlColumn narrow] }) value = narrow with { Type = value.Type };
        if (element == typeof(object))
        {
            list = SqlValues.Compute(Expression.Call(typeof(Enumerable), nameof(Enumerable.Where), [element], list, OfType(value.Type.ClrType)));
        }

        // The list goes without its nulls, since NULL in SQL's IN would make "not in" true for no row.
        var hasNull = element.CanBeNull() && value.IsNullable && scope.Values.TryFix(SqlValues.Compute(list, typeof(bool), HoldsNull), out var found)
            && found is true;
        return p.Or(
            value is SqlLiteral { Value: null } ? null : scope.Dialect.InList(value, LocalList.Parameter(scope, list, value.Type, keepNulls: false)),
            hasNull ? p.IsNull(value) : null);
    }

    private static Expression<Func<object?, bool>> OfType(Type type) => item => item == null || item.GetType() == type;

    private static object HoldsNull(object? list) => list is System.Collections.IEnumerable items && items.Cast<object?>().Contains(null);

    private static SqlExpr InSubquery(Scope outer, Expression source, Expression item)
    {
        var (inner, p) = (outer.Sequence(source), outer.Predicates);
        var select = inner.Select;

        // Inside the subquery, an aggregate of the outer query would be taken for its own.
        var mustStayOutside = ShapeMapper.Values(item).Exists(SqlFacts.HasAggregate);
        if (select.Shape.Plain() is ScalarShape
            && Operands.Compared(inner, item, select.Shape) is (not SqlLiteral { Value: null } and var value, var column))
        {
            var listed = new SqlIn(value, select.Build([new(column)]), p.Bool, value.IsNullable || column.IsNullable);
            if (!value.IsNullable || !column.IsNullable) return listed;
            if (mustStayOutside)
            {
                return p.Or(listed, p.And(p.IsNull(value), InSubquery(outer, source, Expression.Constant(null, item.Type.OrNull()))));
            }
        }

        if (mustStayOutside)
        {
            throw Refusal.Of(
                item,
                "an object that holds an aggregate cannot be looked for in a subquery",
                "Select it first, and filter in a later step.");
        }

        select.MakePlain();
        return inner.Require(Equality.Same(inner, select.Shape, item)).Exists();
    }
}
