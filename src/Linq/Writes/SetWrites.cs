using System.Linq.Expressions;
using Rowan.Core.Sql;
using Rowan.Linq.Binding;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Planning;
using Rowan.Linq.Rewriting;

namespace Rowan.Linq.Writes;

/// <summary>
/// Plans <c>ExecuteUpdate</c> and <c>ExecuteDelete</c>. They reach the plan cache as calls of the three markers here, around their query.
/// </summary>
internal static class SetWrites
{
    public static int Delete<T>(IQueryable<T> rows) => throw Marker();

    public static int Update<T>(IQueryable<T> rows) => throw Marker();

    public static int Set<T, TValue>(int update, Expression<Func<T, TValue>> member, Expression<Func<T, TValue>> value) => throw Marker();

    /// <summary>Null if the expression is no write.</summary>
    public static Plan? Plan(Scope root, Expression query)
    {
        if (query is not MethodCallExpression call || call.Method.DeclaringType != typeof(SetWrites)) return null;
        var sets = new Stack<MethodCallExpression>();
        for (; call.Method.Name == nameof(Set); call = (MethodCallExpression)call.Arguments[0]) sets.Push(call);

        var (operation, source) = ($"Execute{call.Method.Name}", call.Arguments[0]);
        var rows = root.Sequence(source);
        if (rows.Select.Shape.Required() is not EntityShape entity)
        {
            throw Refusal.Of(
                source,
                $"{operation} needs rows of a mapped class, and these are {rows.Select.Shape.Type.Name}",
                "Take the Select away, or end the query with one that gives the entity.");
        }

        var table = root.Values.Storage.Writable.Of(entity.Table);
        table.RequireWritable();
        Filters.Require(source, rows.Select, operation, table.Entity);

        var (target, condition) = TargetRows.Find(rows, table, source);
        var assignments = sets.Count == 0 ? [] : new Assignments(root, table, EntityShape.Of(table.Stored, target.Alias)).Bind(sets);

        // The passes work on queries, so the write goes through them as the select of its new values.
        var select = (SqlSelect)Rewrites.Apply(
            new SqlSelect([.. assignments.Select(a => new SqlProjection(a.Value))], target) { Where = condition }, root.Dialect);
        SqlWrite write = sets.Count == 0
            ? new SqlDelete((SqlTable)select.From!, select.Where)
            : new SqlUpdate((SqlTable)select.From!, [.. assignments.Zip(select.Columns, (a, column) => a with { Value = column.Value })], select.Where)
            {
                From = select.Columns.Any(column => Reads(column.Value, target)) ? SequenceBinder.OneRow(root, Expression.Empty()).From : null,
            };

        root.Translation.Traits = (root.Translation.Traits & ~Core.Execution.CommandTraits.OnReplica) | Core.Execution.CommandTraits.Writes;
        return new(new SqlWriter(root.Dialect).Change(write).Finish(), root.Translation);
    }

    /// <summary>
    /// A subquery on the same table may see rows that the update has already changed. With a FROM, every engine works out all values first.
    /// </summary>
    private static bool Reads(SqlExpr value, SqlTable table)
    {
        var search = new TableSearch(table.Name);
        search.Visit(value);
        return search.Found;
    }

    private static InvalidOperationException Marker() => new("This method only marks a place in a query.");

    private sealed class TableSearch(string name) : SqlRewriter
    {
        public bool Found { get; private set; }

        public override SqlSource Visit(SqlSource source)
        {
            Found |= source is SqlTable table && table.Name == name || source is SqlDerivedTable { Query: SqlRawQuery };
            return base.Visit(source);
        }
    }
}
