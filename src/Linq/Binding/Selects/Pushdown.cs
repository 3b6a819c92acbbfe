using System.Linq.Expressions;
using Rowan.Core.Mapping;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Logic;
using Rowan.Linq.Binding.Operators;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Parsing;
using Rowan.Linq.Raw;

namespace Rowan.Linq.Binding.Selects;

/// <summary>Makes the select so far a subquery, and points its shape, order and identity at that subquery's columns.</summary>
internal static class Pushdown
{
    /// <summary>A computed value larger than this gets a column of its own, so that using it twice does not write it twice.</summary>
    private const int HeavyValue = 200;

    public static void MakePlain(this SelectBuilder select)
    {
        if (!select.IsPlain) select.PushDown();
    }

    /// <summary>Pushes down if <paramref name="next"/>, an expression over the row, could not be bound against it as it is.</summary>
    public static void PrepareFor(this SelectBuilder select, Expression next)
    {
        var values = ShapeMapper.Values(select.Shape);

        // Inside a subquery, count(*) would count the subquery's rows.
        var aggregateMayNest = select.GroupBy is not null
            && ((values.Exists(SqlFacts.HasAggregate) && next.Mentions(MayBeSubquery)) || next.Mentions(TakesAggregateInside));
        var hasWindow = Calls.HasWindow(next);
        if (aggregateMayNest || values.Exists(v => SqlFacts.IsLargerThan(v, HeavyValue))
            || (select.HasWindows && (hasWindow || next.Mentions(MayBeSubquery)))
            || (hasWindow && (select.IsPaged || select.Distinct is not null)))
        {
            select.PushDown();
        }
    }

    /// <summary>Pushes down, and returns each of <paramref name="extra"/> as a column of the subquery.</summary>
    public static SqlExpr[] PushDown(this SelectBuilder select, params IEnumerable<SqlExpr> extra)
    {
        var subquery = new Subquery(select);
        var shape = ShapeMapper.Map(Absence.SettleConditions(select.Shape), subquery.Lift);
        foreach (var (variable, value) in select.Variables.ToList())
        {
            select.Variables[variable] = ShapeMapper.Map(Absence.SettleConditions(value), subquery.Lift);
        }

        foreach (var value in select.Distinct ?? []) subquery.Column(value);
        var lifted = extra.Select(subquery.Column).ToArray();
        var order = select.NeededOrder().Select(o => o with { Key = subquery.Lift(o.Key) }).ToList();
        var identity = select.Identity?.ConvertAll(subquery.Lift);

        select.From = new SqlDerivedTable(select.Build(subquery.Columns), subquery.Alias);
        (select.Shape, select.Order, select.Identity) = (shape, order, identity);
        (select.Joins, select.Where, select.Having) = ([], [], []);
        (select.GroupBy, select.Distinct, select.Limit, select.Offset, select.Lock, select.HasWindows) = (null, null, null, null, null, false);
        select.Navigations.Clear();
        return lifted;
    }

    /// <summary>Pushes down with each row's place in the order, from 1, which also becomes the order.</summary>
    public static SqlExpr NumberRows(this Scope scope)
    {
        var select = scope.Select;
        select.MakePlain();
        var number = select.PushDown(RowNumber(scope, new([], select.StableOrder())))[0];
        (select.Order, select.Identity) = ([new(number)], [number]);
        return number;
    }

    public static SqlAggregate RowNumber(Scope scope, SqlWindow window) =>
        new("row_number", [], scope.Dialect.TypeOf<int>(), IsNullable: false) { Over = window };

    /// <summary>Whether it puts an aggregate that is bound out here into a subquery, as <c>ids.Skip(g.Count())</c> does.</summary>
    private static bool TakesAggregateInside(Expression node)
    {
        // A scalar that Contains looks for stays outside.
        var operands = SubqueryOperands(node) ?? [];
        if (node is MethodCallExpression { Method.Name: nameof(Enumerable.Contains) } && operands is [var list, not NewExpression]) operands = [list];

        // A lambda is bound inside the subquery, and an operator that is the source of this one is asked in its turn.
        return operands.Any(operand => operand.AsLambda() is null && !IsSequence(operand) && operand.Mentions(IsAggregate));
    }

    /// <summary>What a node works on, if it is one that may become a subquery: an operator, a member of a collection, or the user's SQL.</summary>
    private static IReadOnlyList<Expression>? SubqueryOperands(Expression node) => node switch
    {
        MethodCallExpression call when Calls.IsOperator(call.Method) => call.Arguments,
        MethodCallExpression { Object: { } list } call when IsCollection(list) => [list, .. call.Arguments],
        MemberExpression { Member.Name: nameof(List<>.Count), Expression: { } list } when IsCollection(list) => [list],
        BinaryExpression { NodeType: ExpressionType.ArrayIndex } index => [index.Left, index.Right],
        RawSqlExpression raw => raw.Holes,
        _ => null,
    };

    private static bool IsCollection(Expression value) => value.Type != typeof(string) && value.Type.ElementType() is not null;

    private static bool IsSequence(Expression node) =>
        node is MethodCallExpression call && (ClauseParser.IsClause(call) || OperatorTable.FindSequence(call) is not null);

    private static bool IsAggregate(Expression node) =>
        node is MethodCallExpression call && OperatorTable.FindValue(call) is not null && !Elements.Handles(call);

    private static bool MayBeSubquery(Expression node) => node is SequenceShape or Match || SubqueryOperands(node) is not null;

    private sealed class Subquery(SelectBuilder select)
    {
        private readonly Dictionary<SqlExpr, SqlColumn> _lifted = [];
        private readonly HashSet<string> _names = new(StringComparer.OrdinalIgnoreCase);
        private readonly HashSet<TableAlias> _own = [.. select.Aliases];

        public TableAlias Alias { get; } = new("t");

        public List<SqlProjection> Columns { get; } = [];

        /// <summary>Constants, and values of the rows further out, are as good outside the subquery as inside.</summary>
        public SqlExpr Lift(SqlExpr value) => value is SqlLiteral or SqlParameter || IsOfOuterRows(value) ? value : Column(value);

        private bool IsOfOuterRows(SqlExpr value) =>
            SqlFacts.FreeAliases(value) is { Count: > 0 } used && !used.Overlaps(_own) && !SqlFacts.HasAggregate(value);

        public SqlExpr Column(SqlExpr value)
        {
            if (_lifted.TryGetValue(value, out var column)) return column;
            var name = (value as SqlColumn)?.Name ?? (value as SqlAggregate)?.Function;
            for (var n = Columns.Count + 1; name is null || !_names.Add(name); n++) name = $"c{n}";
            Columns.Add(new(value, name));
            return _lifted[value] = new(Alias, name, value.Type, value.IsNullable);
        }
    }
}
