using System.Linq.Expressions;
using static System.Linq.Expressions.Expression;

namespace Rowan.Tests.Linq.RandomQueries;

/// <summary>A random query so far. An operator that depends on order is added only once the order leaves no ties.</summary>
internal sealed record Query(Scalars Scope, Expression Expression, Type Row, bool IsOrdered = false, int Joins = 0)
{
    private static readonly string[] Tables =
        [nameof(Shop.Authors), nameof(Shop.Authors), nameof(Shop.Books), nameof(Shop.Books), nameof(Shop.Reviews), nameof(Shop.Profiles), nameof(Shop.Editions), nameof(Shop.Sales)];

    private Dice Dice => Scope.Dice;

    /// <summary>A table or, inside another query, a collection of one of its rows or a table filtered by it.</summary>
    public static Query Start(Scalars scope)
    {
        if (scope.Rows.SelectMany(Shapes.Certain).Where(part => Shapes.IsCollection(part.Type)).ToList() is [_, ..] collections && !scope.Dice.OneIn(3))
        {
            return Over(scope, scope.Dice.Pick(collections));
        }

        var table = Over(scope, Property(scope.Shop, scope.Dice.Pick(Tables)));
        return scope.Rows.Count == 0 ? table : table.Then("Where", [], table.Lambda(row => Equal(row.Key(), scope.Key())));
    }

    public Query Extend(int steps) => steps == 0 ? this : Step().Extend(steps - 1);

    public Query Step() => Dice.Between(0, Joins < 2 && Scope.Nesting < 2 ? 19 : 14) switch
    {
        0 or 1 or 2 => Where(),
        3 or 4 or 5 => Select(Project),
        6 => OrderBy(),
        7 => Ordered(),
        8 or 9 => Ordered().Then(Dice.Pick("Skip", "Take"), [], Dice.Hold(Dice.OneIn(8) ? Dice.Between(-1, 0) : Dice.Between(1, 5), typeof(int))),
        10 => Then("Distinct", []),
        11 when Dice.OneIn(2) => Ordered().Then("Reverse", []),
        11 => Ordered().WithKey("DistinctBy", row => row.Any(1)),
        12 or 13 => GroupBy(),
        14 => Combine(),
        15 or 16 or 17 => Join(),
        _ => SelectMany(),
    };

    /// <summary>Each row with a list of its own, which only a last Select can hold.</summary>
    public Query WithLists() => Select(row => Shapes.Pair(Dice, row.Rows[^1], ToList(row.Subquery().Ordered())));

    /// <summary>A terminal that cannot throw and gives a bool.</summary>
    public Expression Test() => Dice.Between(0, 3) switch
    {
        0 => Call("Any", []),
        1 => Call("Any", [], Lambda(row => row.Condition(1))),
        2 => Call("All", [], Lambda(row => row.Condition(1))),
        _ => Select(row => row.Member(typeof(int)).OrNull()).Call("Contains", [], Scope.Rows.Count > 0 ? Scope.Member(typeof(int)).OrNull() : Dice.Value(typeof(int?))),
    };

    /// <summary>A terminal that cannot throw and gives an integer or null.</summary>
    public Expression Number() => Dice.Between(0, 5) switch
    {
        0 => Call("Count", []),
        1 => Call("Count", [], Lambda(row => row.Condition(1))),
        2 => Call("Sum", [], Lambda(row => row.Integer())),
        3 or 4 => Select(row => row.Integer().OrNull()).Call(Dice.Pick("Min", "Max"), []),
        _ => Ordered().Select(row => row.Integer(0)).Call("FirstOrDefault", []),
    };

    /// <summary>Any terminal, also one that throws where there is no row.</summary>
    public Expression Terminal() => Dice.Between(0, 7) switch
    {
        0 => Test(),
        1 => Number(),
        2 => Call(Dice.Pick("Sum", "Average"), [], Lambda(row => Dice.OneIn(2) ? row.Integer() : row.Money())),
        3 => Select(row => row.Any()).Call(Dice.Pick("Min", "Max"), []),
        4 => Call(Dice.Pick("Single", "SingleOrDefault", "LongCount"), [], Lambda(row => row.Condition())),
        5 => Ordered().Call(Dice.Pick("ElementAt", "ElementAtOrDefault"), [], Dice.Hold(Dice.Between(0, 6), typeof(int))),
        _ => Ordered().Call(Dice.Pick("First", "FirstOrDefault", "Last", "LastOrDefault"), []),
    };

    private static Query Over(Scalars scope, Expression source) => new(scope, source, source.Type.GenericTypeArguments[^1]);

    private static MethodCallExpression ToList(Query query) => Expression.Call(typeof(Enumerable), "ToList", [query.Row], query.Expression);

    private Query Where() => Then("Where", [], Lambda(row => row.Condition()));

    private Query Select(Func<Scalars, Expression> selector) => WithKey("Select", selector);

    private Expression Project(Scalars row) => Dice.OneIn(3) ? Part(row) : Shapes.Pair(Dice, Part(row), Part(row));

    private Expression Part(Scalars row) =>
        Shapes.Certain(row.Rows[^1]).Where(part => !Shapes.IsCollection(part.Type)).ToList() is [_, ..] parts && Dice.OneIn(3) ? Dice.Pick(parts) : row.Any();

    // Sorting is stable, so an order without ties stays one.
    private Query OrderBy() => WithKey(Dice.Pick("OrderBy", "OrderByDescending"), row => row.Any());

    private Query Ordered() => IsOrdered ? this : Enumerable.Range(0, Shapes.Identity(Parameter(Row)).Count()).Aggregate(
        OrderBy(),
        (query, i) => query.WithKey(Dice.Pick("ThenBy", "ThenByDescending"), row => Shapes.Identity(row.Rows[^1]).ElementAt(i))) with
    { IsOrdered = true };

    private Query GroupBy()
    {
        var key = Lambda(row => Dice.OneIn(4) ? Shapes.Pair(Dice, row.Any(1), row.Any(1)) : row.Any(1));
        var groups = Then("GroupBy", [key.ReturnType], key) with { IsOrdered = false };
        var group = Dice.Parameter(groups.Row);
        var members = Over(Scope with { Nesting = Scope.Nesting + 1 }, group);
        if (Dice.OneIn(4))
        {
            groups = groups.Then("Where", [], Expression.Lambda(Dice.OneIn(2) ? members.Test() : GreaterThan(members.Number().OrNull(), Constant(1, typeof(int?))), group));
        }

        var result = Shapes.Pair(Dice, Property(group, "Key"), members.Extend(Dice.OneIn(3) ? 1 : 0).Number());
        return groups.Then("Select", [result.Type], Expression.Lambda(result, group));
    }

    private Query Combine()
    {
        var (left, right) = Dice.OneIn(2)
            ? (Dice.OneIn(2) ? this : Where(), Where())
            : (Select(row => row.Integer().OrNull()), Start(Scope).Extend(Dice.Between(0, 1)).Select(row => row.Integer().OrNull()));
        return left.Then(Dice.Pick("Union", "Concat", "Intersect", "Except"), [], right.Expression) with { IsOrdered = false };
    }

    private Query Join()
    {
        var inner = Start(Scope with { Rows = [], Nesting = Scope.Nesting + 1 }).Extend(Dice.Between(0, 2));
        var keyType = Dice.OneIn(6) ? typeof(string) : typeof(int?);
        Func<Scalars, Expression> key = row => keyType == typeof(string) ? row.Member(keyType) : row.Key();
        var (outerKey, innerKey) = (Lambda(key), inner.Lambda(key));
        var kind = Dice.Pick("Join", "Join", "LeftJoin", "LeftJoin", "RightJoin", "GroupJoin");
        var (a, b) = (Dice.Parameter(Row), Dice.Parameter(kind == "GroupJoin" ? typeof(IEnumerable<>).MakeGenericType(inner.Row) : inner.Row));
        var result = kind switch
        {
            "Join" => Shapes.Pair(Dice, a, b),
            "LeftJoin" => Shapes.PairWithMaybe(a, b),
            "RightJoin" => Shapes.PairWithMaybe(b, a),
            _ => Shapes.Pair(Dice, a, Over(inner.Scope.With(a), b).Number()),
        };
        return Then(kind, [inner.Row, keyType, result.Type], inner.Expression, outerKey, innerKey, Expression.Lambda(result, a, b)) with { IsOrdered = false, Joins = Joins + 1 };
    }

    private Query SelectMany()
    {
        var a = Dice.Parameter(Row);
        var isOuter = Dice.OneIn(3);
        var inner = Scope.With(a).Subquery();
        var collection = Expression.Lambda(
            GetFuncType(Row, typeof(IEnumerable<>).MakeGenericType(inner.Row)), isOuter ? inner.Call("DefaultIfEmpty", []) : inner.Expression, a);
        var (left, right) = (Dice.Parameter(Row), Dice.Parameter(inner.Row));
        var result = isOuter ? Shapes.PairWithMaybe(left, right) : Shapes.Pair(Dice, left, right);
        return Then("SelectMany", [inner.Row, result.Type], collection, Expression.Lambda(result, left, right)) with { IsOrdered = false, Joins = Joins + 1 };
    }

    private LambdaExpression Lambda(Func<Scalars, Expression> body)
    {
        var row = Dice.Parameter(Row);
        return Expression.Lambda(body(Scope.With(row)), row);
    }

    private Query WithKey(string method, Func<Scalars, Expression> body)
    {
        var key = Lambda(body);
        return Then(method, [key.ReturnType], key);
    }

    private Query Then(string method, Type[] moreTypes, params Expression[] arguments)
    {
        var call = Call(method, moreTypes, arguments);
        return this with { Expression = call, Row = call.Type.GenericTypeArguments[0] };
    }

    private MethodCallExpression Call(string method, Type[] moreTypes, params Expression[] arguments) => Expression.Call(
        typeof(IQueryable).IsAssignableFrom(Expression.Type) ? typeof(Queryable) : typeof(Enumerable), method, [Row, .. moreTypes], [Expression, .. arguments]);
}
