namespace Rowan.Core.Sql;

/// <summary>Questions about a piece of SQL.</summary>
internal static class SqlFacts
{
    /// <summary>The sources that it reads but does not declare.</summary>
    public static HashSet<TableAlias> FreeAliases(SqlExpr value) =>
        value is SqlColumn { Source: { } source } ? [source] : new AliasFinder().In(finder => finder.Visit(value));

    public static HashSet<TableAlias> FreeAliases(SqlSource source) => new AliasFinder().In(finder => finder.Visit(source));

    /// <summary>Whether it holds an aggregate or a window function, other than in a subquery.</summary>
    public static bool HasAggregate(SqlExpr value) => Any(value, node => node is SqlAggregate, inSubqueries: false);

    public static bool HasWindow(SqlExpr value) => Any(value, node => node is SqlAggregate { Over: not null }, inSubqueries: false);

    public static bool IsLargerThan(SqlExpr value, int nodes) => Any(value, _ => --nodes < 0, inSubqueries: true);

    /// <summary>Every column that it reads, in subqueries too.</summary>
    public static List<SqlColumn> Columns(SqlExpr value)
    {
        var columns = new List<SqlColumn>();
        new SqlReplacer(node =>
        {
            if (node is SqlColumn column) columns.Add(column);
            return null;
        }).Visit(value);
        return columns;
    }

    public static bool Any(SqlExpr value, Func<SqlExpr, bool> test, bool inSubqueries)
    {
        var search = new Search(test, inSubqueries);
        search.Visit(value);
        return search.Found;
    }

    private sealed class Search(Func<SqlExpr, bool> test, bool inSubqueries) : SqlRewriter
    {
        public bool Found { get; private set; }

        public override SqlExpr Visit(SqlExpr expression) => (Found = Found || test(expression)) ? expression : base.Visit(expression);

        public override SqlQuery Visit(SqlQuery query) => inSubqueries ? base.Visit(query) : query;
    }

    private sealed class AliasFinder : SqlRewriter
    {
        private readonly HashSet<TableAlias> _free = [];
        private readonly List<TableAlias> _declared = [];

        public HashSet<TableAlias> In(Action<AliasFinder> visit)
        {
            visit(this);
            return _free;
        }

        public override SqlExpr Visit(SqlExpr expression)
        {
            if (expression is SqlColumn { Source: { } source } && !_declared.Contains(source)) _free.Add(source);
            return base.Visit(expression);
        }

        public override SqlQuery Visit(SqlQuery query)
        {
            var outer = _declared.Count;
            if (query is SqlSelect select) _declared.AddRange(select.Sources.Select(source => source.Alias));
            base.Visit(query);
            _declared.RemoveRange(outer, _declared.Count - outer);
            return query;
        }
    }
}
