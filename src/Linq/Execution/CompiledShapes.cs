using System.Collections;
using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using Rowan.Linq.Caching;
using Rowan.Linq.Parsing;
using Rowan.Linq.Queries;

namespace Rowan.Linq.Execution;

/// <summary>The shapes of a compiled query, kept for each database that it has run on.</summary>
internal sealed class CompiledShapes
{
    private readonly LambdaExpression _query;
    private readonly Shapes _home;
    private readonly bool _takesClauses;
    private readonly ConditionalWeakTable<RowanDatabase, Shapes> _elsewhere = [];

    public CompiledShapes(DataContext context, LambdaExpression query)
    {
        ArgumentNullException.ThrowIfNull(context);
        ArgumentNullException.ThrowIfNull(query);
        (_query, _home) = (query, new(context.Database, query));
        _takesClauses = query.Parameters.Any(p => p.Type.IsAssignableTo(typeof(IClause)) || p.Type.IsAssignableTo(typeof(LambdaExpression)));
    }

    public QueryCall All(DataContext context, ReadOnlySpan<object?> arguments) =>
        _takesClauses ? Uncompiled(context, _query.Body, arguments) : Call(context, On(context).All, arguments);

    public QueryCall First(DataContext context, ReadOnlySpan<object?> arguments) => _takesClauses
        ? Uncompiled(context, Calls.Call(nameof(Enumerable.FirstOrDefault), _query.Body), arguments)
        : Call(context, On(context).First, arguments);

    /// <summary>A clause or lambda among the arguments is part of the query's shape, so the call finds its plan as an ordinary query does.</summary>
    private QueryCall Uncompiled(DataContext context, Expression body, ReadOnlySpan<object?> arguments)
    {
        ArgumentNullException.ThrowIfNull(context);
        object?[] given = [context, .. arguments];
        var variables = _query.Parameters.Select(Expression (parameter, i) =>
        {
            var box = (IStrongBox)Activator.CreateInstance(typeof(StrongBox<>).MakeGenericType(parameter.Type))!;
            box.Value = given[i];
            return Expression.Field(Expression.Constant(box), nameof(StrongBox<>.Value));
        });
        var shape = context.Database.Queries.Find(Expression.Lambda(body, _query.Parameters).Apply([.. variables]), out var values);
        return new(context, shape, values);
    }

    private static QueryCall Call(DataContext context, Tuple<QueryShape, object?[]> compiled, ReadOnlySpan<object?> arguments)
    {
        var (shape, constants) = compiled;
        var values = shape.Capture(constants);
        values.SetConstant(constants.Length, context);
        for (var i = 0; i < arguments.Length; i++) values.SetConstant(constants.Length + 1 + i, arguments[i]);
        return new(context, shape, values);
    }

    private Shapes On(DataContext context) =>
        (context ?? throw new ArgumentNullException(nameof(context))).Database == _home.Database ? _home : _elsewhere.GetOrAdd(context.Database, static (database, query) => new(database, query), _query);

    private sealed class Shapes(RowanDatabase database, LambdaExpression query)
    {
        public RowanDatabase Database => database;

        public Tuple<QueryShape, object?[]> All => field ??= database.Queries.Compile(query).ToTuple();

        public Tuple<QueryShape, object?[]> First => field ??= database.Queries.Compile(Expression.Lambda(Calls.Call(nameof(Enumerable.FirstOrDefault), query.Body), query.Parameters)).ToTuple();
    }
}

/// <summary>A call of a compiled query, as a sequence that runs it when it is enumerated.</summary>
internal sealed class Streamed<T>(QueryCall call) : IEnumerable<T>, IAsyncEnumerable<T>
{
    public IEnumerator<T> GetEnumerator() => new RowStream<T>(call, default);

    public IAsyncEnumerator<T> GetAsyncEnumerator(CancellationToken cancellationToken = default) => new RowStream<T>(call, cancellationToken);

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
