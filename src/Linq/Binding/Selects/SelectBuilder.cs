using System.Linq.Expressions;
using Remotion.Linq.Clauses;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Shapes;

namespace Rowan.Linq.Binding.Selects;

/// <summary>
/// A SELECT under construction. Operators add to it while SQL's fixed order of clauses still gives LINQ's meaning;
/// when it would not, <see cref="Pushdown"/> makes it a subquery and the work goes on outside.
/// </summary>
internal sealed class SelectBuilder(SelectBuilder? parent)
{
    /// <summary>The select that this one is nested in, and whose row it may use.</summary>
    public SelectBuilder? Parent => parent;

    /// <summary>What one row is in C#. It decides the select list, which is written last.</summary>
    public Expression Shape { get; set; } = Expression.Empty();

    /// <summary>The range variables of the query model that is being bound.</summary>
    public Dictionary<IQuerySource, Expression> Variables { get; } = [];

    public SqlSource? From { get; set; }

    public List<SqlJoin> Joins { get; set; } = [];

    public List<SqlExpr> Where { get; set; } = [];

    public List<SqlExpr>? GroupBy { get; set; }

    public List<SqlExpr> Having { get; set; } = [];

    /// <summary>The values that DISTINCT applies to, if it does.</summary>
    public List<SqlExpr>? Distinct { get; set; }

    public List<SqlOrdering> Order { get; set; } = [];

    public SqlExpr? Limit { get; set; }

    public SqlExpr? Offset { get; set; }

    public SqlExpr? Lock { get; set; }

    /// <summary>Whether the shape holds a window function, which must see the rows as they are now.</summary>
    public bool HasWindows { get; set; }

    /// <summary>Values that no two rows share, if any are known.</summary>
    public List<SqlExpr>? Identity { get; set; }

    /// <summary>Whether the argument of an aggregate is being bound, where SQL allows no second one.</summary>
    public bool InAggregate { get; set; }

    /// <summary>The reference navigations that have been joined, by where they start.</summary>
    public Dictionary<(NavigationMap, Nodes<SqlExpr>), OptionalShape> Navigations { get; } = [];

    public bool IsPaged => Limit is not null || Offset is not null;

    /// <summary>Whether it only joins, filters and orders, so that any operator can be added to it.</summary>
    public bool IsPlain => !IsPaged && !HasWindows && GroupBy is null && Distinct is null && Lock is null;

    public IEnumerable<TableAlias> Aliases => From is null ? [] : Joins.Select(join => join.Source.Alias).Prepend(From.Alias);

    public bool Uses(SqlExpr value) => SqlFacts.FreeAliases(value).Overlaps(Aliases);

    /// <summary>
    /// Whether an aggregate of these values surely belongs to this select. SQL gives one that reads only outer rows to the outer
    /// query, and a use of this row deep in a subquery does not count, since that may be simplified away.
    /// </summary>
    public bool OwnsAggregateOf(params IReadOnlyList<SqlExpr> values) =>
        values.Any(value => value is SqlColumn && Uses(value)) || values.All(value => SqlFacts.FreeAliases(value).IsSubsetOf(Aliases));

    /// <summary>The order without the keys that can never break a tie.</summary>
    public Nodes<SqlOrdering> NeededOrder()
    {
        var needed = new List<SqlOrdering>();
        var seen = new HashSet<SqlExpr>();
        foreach (var ordering in Order)
        {
            if (Identity is { Count: > 0 } && seen.IsSupersetOf(Identity)) break;
            if (ordering.Key is not (SqlLiteral or SqlParameter) && seen.Add(ordering.Key)) needed.Add(ordering);
        }

        return [.. needed];
    }

    /// <summary>The order, or with none the order of the key, for operators whose result would otherwise vary from run to run.</summary>
    public Nodes<SqlOrdering> StableOrder() => Order.Count > 0 ? NeededOrder() : [.. Identity?.Select(key => new SqlOrdering(key)) ?? []];

    /// <summary>The finished select. Inside another, an order matters only to a page.</summary>
    public SqlSelect Build(IEnumerable<SqlProjection> columns, bool keepOrder = false) => new([.. columns], From)
    {
        IsDistinct = Distinct is not null,
        Joins = [.. Joins],
        Where = All(Where),
        GroupBy = [.. GroupBy ?? []],
        Having = All(Having),
        OrderBy = keepOrder || IsPaged ? NeededOrder() : [],
        Limit = Limit,
        Offset = Offset,
        Tail = Lock,
    };

    private static SqlExpr? All(List<SqlExpr> conditions) =>
        conditions.Count switch { 0 => null, 1 => conditions[0], _ => new SqlLogic(true, [.. conditions]) };
}
