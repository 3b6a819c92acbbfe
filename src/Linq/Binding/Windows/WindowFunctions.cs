using System.Linq.Expressions;
using Rowan.Core.Mapping;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Functions;
using Rowan.Linq.Binding.Logic;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Windows;

/// <summary>Binds the call that ends a <see cref="Sql.Over"/> chain. Only the database can work one out, so what has no SQL is refused.</summary>
internal static class WindowFunctions
{
    /// <summary>Null for a call that ends no window. Its arguments, and those of the chain, are already bound.</summary>
    public static ScalarShape? Bind(Scope scope, MethodCallExpression call)
    {
        if (call.Method.DeclaringType != typeof(WindowBuilder) || call.Type == typeof(WindowBuilder)) return null;
        if (ShapeMapper.Values(call).Exists(SqlFacts.HasWindow))
        {
            throw Refusal.Of(call, "one window cannot stand inside another", "Select the inner one first, and use its result in a second Select.");
        }

        var window = WindowClauses.Bind(scope, call.Object!);
        var sql = (call.Method.Name, call.Arguments) switch
        {
            (nameof(WindowBuilder.RowNumber), _) => Counted(scope, "row_number", window with { Frame = null }),
            (nameof(WindowBuilder.Rank), _) => Counted(scope, "rank", window with { Frame = null }),
            (nameof(WindowBuilder.DenseRank), _) => Counted(scope, "dense_rank", window with { Frame = null }),
            (nameof(WindowBuilder.NTile), [var groups]) =>
                Counted(scope, "ntile", window with { Frame = null }) with { Arguments = [WindowClauses.Count(scope, groups, least: 1)] },
            (nameof(WindowBuilder.Count), []) => Counted(scope, "count", window),
            (nameof(WindowBuilder.Count), [var condition]) => Counted(scope, "count", window) with { Filter = scope.Condition(condition) },
            (nameof(WindowBuilder.Lag), _) => Neighbour(scope, "lag", call, window with { Frame = null }),
            (nameof(WindowBuilder.Lead), _) => Neighbour(scope, "lead", call, window with { Frame = null }),
            (nameof(WindowBuilder.FirstValue), [var value]) => End("first_value", scope.Sql(value), window),
            (nameof(WindowBuilder.LastValue), [var value]) =>
                End("last_value", scope.Sql(value), window with { Frame = window.Frame ?? WindowClauses.WholePartition(scope) }),
            (var name, _) => Aggregate(scope, Enum.Parse<AggregateKind>(name), call, window),
        };
        return new(sql ?? throw Refusal.Of(call, $"SQL cannot take the {call.Method.Name} of these values as they are stored"), call.Type);
    }

    private static SqlAggregate Counted(Scope scope, string function, SqlWindow window) =>
        new(function, [], scope.Dialect.TypeOf<int>(), IsNullable: false) { Over = window };

    private static SqlAggregate End(string function, SqlExpr value, SqlWindow window) =>
        new(function, [value], value.Type, value.IsNullable) { Over = window };

    private static SqlAggregate Neighbour(Scope scope, string function, MethodCallExpression call, SqlWindow window)
    {
        var fallback = call.Arguments.Count == 3 ? call.Arguments[2] : scope.Bind(Expression.Default(call.Type));
        var (value, otherwise) = Operands.Pair(scope, call.Arguments[0], fallback)
            ?? throw (scope.Values.ToSql(call.Arguments[0]) is null
                ? Refusal.OfClientCode(call.Arguments[0])
                : Refusal.Of(call, "the value and its fallback are stored in different forms"));
        var offset = call.Arguments.Count > 1 ? WindowClauses.Count(scope, call.Arguments[1], least: 0) : scope.Literal(1);
        Nodes<SqlExpr> arguments = [value, offset, otherwise];
        if (otherwise is SqlLiteral { Value: null }) arguments = call.Arguments.Count > 1 ? [value, offset] : [value];
        return new(function, arguments, value.Type, value.IsNullable || otherwise.IsNullable) { Over = window };
    }

    /// <summary>A frame always holds its own row, so the result is null only where the values can be.</summary>
    private static SqlExpr? Aggregate(Scope scope, AggregateKind kind, MethodCallExpression call, SqlWindow window)
    {
        var (sql, argument) = (new Calculator(scope.Values), call.Arguments[0]);
        var isExtreme = kind is AggregateKind.Min or AggregateKind.Max;
        var stored = scope.Sql(argument);
        if ((isExtreme ? SortKeys.Sortable(scope, argument) : sql.Operand(argument)) is not { } operand) return null;

        var result = scope.Dialect.Operations.Aggregate(new(kind, operand, isExtreme ? operand.Type : sql.TypeOf(call.Type)!) { Over = window });
        if (result is null) return null;
        result = result with { IsNullable = stored.IsNullable };
        if (kind == AggregateKind.Sum)
        {
            return Calculator.OrElse(result, new SqlLiteral(Activator.CreateInstance(call.Type.NonNullable()), result.Type));
        }

        return operand.Type.ClrType == stored.Type.ClrType ? result : Enums.Label(sql, result, stored.Type) with { IsNullable = stored.IsNullable };
    }
}
