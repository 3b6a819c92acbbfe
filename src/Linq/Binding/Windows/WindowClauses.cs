using System.Linq.Expressions;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Functions;
using Rowan.Linq.Binding.Logic;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Windows;

/// <summary>Reads the partition, order and frame out of a <see cref="Sql.Over"/> chain.</summary>
internal static class WindowClauses
{
    public static SqlWindow Bind(Scope scope, Expression chain)
    {
        if (chain is MethodCallExpression start && Calls.IsWindowStart(start.Method)) return new([], []);
        if (chain is not MethodCallExpression call || call.Method.DeclaringType != typeof(WindowBuilder))
        {
            throw Refusal.Of(chain, "a window must be one chain of calls", "Write it out from Sql.Over() to its function.");
        }

        var window = Bind(scope, call.Object!);
        return call.Method.Name switch
        {
            nameof(WindowBuilder.PartitionBy) =>
                window with { PartitionBy = [.. window.PartitionBy, .. call.Arguments.SelectMany(key => EqualityKeys.Of(scope, key).Values)] },
            nameof(WindowBuilder.OrderBy) or nameof(WindowBuilder.OrderByDescending) =>
                window with { OrderBy = [.. Keys(scope, call), .. window.OrderBy] },
            nameof(WindowBuilder.ThenBy) or nameof(WindowBuilder.ThenByDescending) =>
                window with { OrderBy = [.. window.OrderBy, .. Keys(scope, call)] },
            _ => window with { Frame = Frame(scope, Distance(scope, call.Arguments[0]), Distance(scope, call.Arguments[1])) },
        };
    }

    public static SqlExpr WholePartition(Scope scope) => Frame(scope, null, null);

    /// <summary>A number of rows or groups. It is checked before anything is sent, since engines differ on what a negative one means.</summary>
    public static SqlExpr Count(Scope scope, Expression bound, int least) => SqlValues.IsLocal(bound)
        ? new Calculator(scope.Values).OnClient(bound, (int count) => count >= least
            ? count
            : throw new ArgumentOutOfRangeException(nameof(count), count, $"This count in a window must be at least {least}."))!
        : throw Refusal.Of(bound, "a window's count must be the same for every row", "Use a constant or a variable.");

    private static IEnumerable<SqlOrdering> Keys(Scope scope, MethodCallExpression call) => SortKeys.Of(scope, call.Arguments[0])
        .Select(key => new SqlOrdering(key, call.Method.Name.EndsWith("Descending", StringComparison.Ordinal), scope.Translation.EngineNullOrder));

    private static SqlExpr? Distance(Scope scope, Expression bound) => scope.Values.IsNull(bound) ? null : Count(scope, bound, least: 0);

    private static SqlTemplate Frame(Scope scope, SqlExpr? preceding, SqlExpr? following)
    {
        var ends = new List<SqlExpr>();
        string End(SqlExpr? distance, string side)
        {
            if (distance is null or SqlLiteral { Value: 0 }) return distance is null ? $"UNBOUNDED {side}" : "CURRENT ROW";
            ends.Add(distance);
            return $"{{{ends.Count - 1}}} {side}";
        }

        var format = $"ROWS BETWEEN {End(preceding, "PRECEDING")} AND {End(following, "FOLLOWING")}";
        return new(format, [.. ends], scope.Predicates.Bool, IsNullable: false);
    }
}
