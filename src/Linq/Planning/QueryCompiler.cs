using System.Linq.Expressions;
using Rowan.Core.Execution;
using Rowan.Core.Mapping;
using Rowan.Core.Materialization;
using Rowan.Core.Sql;
using Rowan.Linq.Binding;
using Rowan.Linq.Binding.Operators;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Caching;
using Rowan.Linq.Execution;
using Rowan.Linq.Parsing;
using Rowan.Linq.Raw;
using Rowan.Linq.Rewriting;
using Rowan.Linq.Writes;

namespace Rowan.Linq.Planning;

/// <summary>The way of a miss: parse, bind, rewrite, write the SQL and compile the reader.</summary>
internal static class QueryCompiler
{
    /// <summary>The plan that serves these values, made and kept if the shape has none.</summary>
    public static ValueTask<Plan> PlanFor(this QueryShape shape, CapturedValues values, DataContext context, bool async, CancellationToken cancellationToken) =>
        shape.Find(values) is { } plan ? new(plan) : Compile(shape, values, context, async, cancellationToken);

    private static async ValueTask<Plan> Compile(QueryShape shape, CapturedValues values, DataContext context, bool async, CancellationToken cancellationToken)
    {
        if (async) await TablePrefetch.Run(shape.Query, context, cancellationToken).ConfigureAwait(false);
        try
        {
            var plan = Translate(new Translation(new(context.Storage, values), context.Session, context.Database.Options.EngineNullOrder), shape.Query);
            shape.Add(plan);
            return plan;
        }
        catch (QueryTranslationException refusal)
        {
            throw new QueryTranslationException($"{refusal.Message}\nQuery: {Refusal.Print(shape.Query)}", refusal.InnerException);
        }
        catch (InsufficientExecutionStackException deep)
        {
            throw QueryLimits.TooDeep(deep);
        }
    }

    private static Plan Translate(Translation translation, Expression query)
    {
        var root = translation.Root;
        if (RawPlans.AsWritten(root, query) is { } raw) return raw;
        if (SetWrites.Plan(root, query) is { } write) return write;
        if (query is not MethodCallExpression call || typeof(IQueryable).IsAssignableFrom(query.Type) && OperatorTable.FindValue(call) is null) return Select(root.Sequence(query), query.Type.ElementType()!);
        if (OperatorTable.FindValue(call) is not { } handler) throw Refusal.Of(call, $"this form of {call.Method.Name} has no SQL");

        if (!Elements.Handles(call))
        {
            root.Select.Shape = RequireFlag(handler(new(root, call)));
            return Select(root, query.Type);
        }

        var (rows, pick, fallback) = Elements.Narrow(new(root, call));
        return Select(rows, query.Type, pick, fallback is null ? null : SqlValues.Compute(fallback));
    }

    /// <summary>Inside a query a NULL <c>bool</c> is false. As its result, it is the <c>Min</c> or <c>Max</c> of no rows.</summary>
    private static Expression RequireFlag(Expression result) => result is ScalarShape { Sql: SqlSubquery { IsNullable: true } sql } && result.Type == typeof(bool)
        ? Expression.Coalesce(new ScalarShape(sql, typeof(bool?)), Projector.NoValue(typeof(bool)))
        : result;

    private static Plan Select(Scope scope, Type resultType, Pick pick = default, CapturedValue? fallback = null)
    {
        var (row, run) = (Expression.Parameter(typeof(Row), "row"), Expression.Parameter(typeof(QueryRun), "run"));
        var (columns, read) = Projector.Project(scope, Cells.OfRow(row), run);
        var select = Rewrites.Apply(scope.Select.Build(columns.Select(column => new SqlProjection(column)), keepOrder: true), scope.Dialect);
        var reader = Expression.Lambda(typeof(Func<,,>).MakeGenericType(row.Type, run.Type, resultType), read.As(resultType), row, run).Compile();
        return new(SqlWriter.Write(select, scope.Dialect), scope.Translation) { Reader = new PositionalReader(reader), Pick = pick, Fallback = fallback };
    }
}
