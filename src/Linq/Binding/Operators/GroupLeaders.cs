using System.Linq.Expressions;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Logic;
using Rowan.Linq.Binding.Selects;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Caching;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Operators;

/// <summary>
/// The first rows of each group, as in <c>GroupBy(k).Select(g =&gt; g.OrderBy(…).First())</c>. Numbering the rows within their groups
/// reads the table once, where a subquery for each group would read it again and again unless the key has an index.
/// </summary>
internal static class GroupLeaders
{
    /// <summary>
    /// Null unless the call is such a <c>Select</c> or <c>SelectMany</c>, which uses nothing of a group but its key and those
    /// rows.
    /// </summary>
    public static Scope? Bind(Scope outer, MethodCallExpression call)
    {
        if (call.Method.Name is not (nameof(Queryable.Select) or nameof(Queryable.SelectMany)) || !ClauseParser.IsClause(call)) return null;
        var groups = call.Arguments[0] is SequenceShape nested ? nested.Query : call.Arguments[0];
        if (groups is not MethodCallExpression { Method.Name: nameof(Queryable.GroupBy), Arguments: [var source, var by] } grouping) return null;
        if (!Calls.IsOperator(grouping.Method) || by.AsLambda() is not { } key) return null;
        return call.Method.Name == nameof(Queryable.Select)
            ? First(outer, source, key, call.Arguments[1].AsLambda()!)
            : FirstFew(outer, source, key, call);
    }

    private static Scope? First(Scope outer, Expression source, LambdaExpression key, LambdaExpression selector) =>
        OverLeader(selector, key) is var (result, leader) && Sorted(outer, source, leader) is { } rows
            ? Unordered(Deduplication.DistinctBy(rows, key)).Project(result)
            : null;

    /// <summary><c>SelectMany(g =&gt; g.OrderBy(…).Take(n))</c>, which yields each group's rows together and in their order.</summary>
    private static Scope? FirstFew(Scope outer, Expression source, LambdaExpression key, MethodCallExpression call)
    {
        var collection = call.Arguments[1].AsLambda()!;
        if (collection.Body is not MethodCallExpression { Method.Name: nameof(Enumerable.Take), Arguments: [var sorted, var count] } take)
        {
            return null;
        }

        if (!Calls.IsOperator(take.Method) || count.Type != typeof(int) || !SqlValues.IsLocal(count)) return null;
        if (Leader.OfSorted("First", sorted, collection.Parameters[0]) is not { Selector: null } leader) return null;

        var result = call.Arguments.Count > 2 ? call.Arguments[2].AsLambda() : null;
        var row = result?.Parameters[1] ?? key.Parameters[0];
        var body = result?.Body.Replace(node => IsKeyOf(result.Parameters[0], node) ? key.Apply(row) : null) ?? row;
        if (body.Mentions(node => node == result?.Parameters[0]) || Sorted(outer, source, leader) is not { } rows) return null;

        var place = Deduplication.NumberWithin(rows, key);
        rows.Require(rows.Predicates.Compare(Comparison.LessOrEqual, place, rows.Sql(count)));
        rows.Select.Order.InsertRange(0, EqualityKeys.Of(rows, rows.Apply(key)).Values.Select(value => new SqlOrdering(value)));
        return rows.Project(Expression.Lambda(body, row));
    }

    /// <summary>Null for rows that have an order: their groups come in the order of their first rows, which the leaders do not tell.</summary>
    private static Scope? Sorted(Scope outer, Expression source, Leader leader)
    {
        var rows = outer.Sequence(source);
        if (rows.Select.Order.Count > 0) return null;

        // The key breaks ties, so that the same rows lead on every run.
        rows.Select.MakePlain();
        rows.Select.Order.AddRange(rows.Select.StableOrder());
        leader.Sort(rows);
        return rows;
    }

    private static Scope Unordered(Scope rows)
    {
        rows.Select.Order.Clear();
        return rows;
    }

    private static bool IsKeyOf(ParameterExpression group, Expression node) =>
        node is MemberExpression { Member.Name: nameof(IGrouping<,>.Key) } member && member.Expression == group;

    /// <summary>The selector as a lambda over the leading row, and how that row is picked.</summary>
    private static (LambdaExpression, Leader)? OverLeader(LambdaExpression selector, LambdaExpression key)
    {
        var (group, row) = (selector.Parameters[0], Expression.Parameter(key.Parameters[0].Type, "first"));
        var leaders = new List<Leader>();
        var body = selector.Body.Replace(node =>
        {
            if (IsKeyOf(group, node)) return key.Apply(row);
            if (node is not MethodCallExpression pick || Leader.Of(pick, group) is not { } leader) return null;
            leaders.Add(leader);
            return leader.Selector?.Apply(row) ?? row;
        });
        var usesOneRow = leaders.Count > 0 && leaders.Skip(1).All(leaders[0].IsSameRow) && !body.Mentions(node => node == group);
        return usesOneRow ? (Expression.Lambda(body, row), leaders[0]) : null;
    }

    /// <summary>One way to pick a row of a group.</summary>
    /// <param name="Verb"><c>First</c>, <c>Last</c>, <c>MinBy</c> or <c>MaxBy</c>. A group is never empty, so <c>OrDefault</c> adds nothing.</param>
    /// <param name="Keys">What the group is sorted by, the least significant first.</param>
    /// <param name="Selector">What is taken of the row, if not all of it.</param>
    private sealed record Leader(string Verb, List<(LambdaExpression Key, bool Descending)> Keys, LambdaExpression? Selector)
    {
        public static Leader? Of(MethodCallExpression pick, ParameterExpression group) => (Elements.Verb(pick), pick.Arguments) switch
        {
            _ when !Calls.IsOperator(pick.Method) => null,
            ("MinBy" or "MaxBy", [var rows, LambdaExpression key]) when rows == group && key.IsClosed() =>
                new(Elements.Verb(pick), [(key, false)], null),
            ("First" or "Last", [var rows]) => OfSorted(Elements.Verb(pick), rows, group),
            _ => null,
        };

        /// <summary>Two captured values may print alike, so keys that hold one are taken to differ.</summary>
        public bool IsSameRow(Leader other) => Verb == other.Verb && Keys.Count == other.Keys.Count && Keys.Zip(other.Keys).All(pair =>
            pair.First.ToString() == pair.Second.ToString() && !pair.First.Key.Mentions(node => node is CapturedValue or Shape));

        public void Sort(Scope rows)
        {
            if (Verb is "MinBy" or "MaxBy") Elements.Extreme(rows, Keys[0].Key, largest: Verb == "MaxBy");
            else Keys.ForEach(sort => rows.Sort(sort.Key, sort.Descending));
            if (Verb == "Last") Reordering.Reverse(rows);
        }

        public static Leader? OfSorted(string verb, Expression rows, ParameterExpression group)
        {
            var leader = new Leader(verb, [], null);
            if (Step(rows) is (nameof(Enumerable.Select), var sorted, var selector)) (rows, leader) = (sorted, leader with { Selector = selector });
            while (Step(rows) is ("OrderBy" or "OrderByDescending" or "ThenBy" or "ThenByDescending", var source, var key) step)
            {
                leader.Keys.Add((key, step.Name.EndsWith("Descending", StringComparison.Ordinal)));
                rows = source;
                if (step.Name.StartsWith("OrderBy", StringComparison.Ordinal)) break;
            }

            return rows == group && leader.Keys.TrueForAll(sort => sort.Key.IsClosed()) ? leader : null;
        }

        private static (string Name, Expression Source, LambdaExpression Lambda)? Step(Expression rows) =>
            rows is MethodCallExpression { Arguments: [var source, LambdaExpression lambda] } call && ClauseParser.IsClause(call)
                ? (call.Method.Name, source, lambda)
                : null;
    }
}
