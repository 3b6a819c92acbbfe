using System.Linq.Expressions;
using Rowan.Core.Mapping;
using Rowan.Core.Materialization;
using Rowan.Core.Sql;
using Rowan.Linq.Binding;
using Rowan.Linq.Binding.Collections;
using Rowan.Linq.Binding.Objects;
using Rowan.Linq.Binding.Operators;
using Rowan.Linq.Binding.Selects;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Caching;
using Rowan.Linq.Execution;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Planning;

/// <summary>Splits the final shape in two: the select list, and the code that builds a result from a row of it. Client code stays in the second.</summary>
internal sealed class Projector : ExpressionVisitor
{
    private readonly Scope _scope;
    private readonly Cells _cells;
    private readonly ParameterExpression _run;
    private readonly List<SqlExpr> _columns = [];
    private readonly Dictionary<SqlExpr, int> _ordinals = [];
    private readonly List<BinaryExpression> _readAhead = [];
    private readonly HashSet<Expression> _mayBeNull = [];
    private readonly bool _isOutermost;
    private bool _inLambda;

    private Projector(Scope scope, Cells cells, ParameterExpression run, bool isOutermost) => (_scope, _cells, _run, _isOutermost) = (scope, cells, run, isOutermost);

    public static (List<SqlExpr> Columns, Expression Read) Project(Scope scope, Cells cells, ParameterExpression run, Expression? shape = null)
    {
        // What is loaded beside a row must not take part in its DISTINCT.
        if (shape is null && scope.Select.Distinct is not null && scope.Select.Shape.Mentions(node => node is EntityShape { Includes.Count: > 0 })) scope.Select.PushDown();

        var projector = new Projector(scope, cells, run, isOutermost: shape is null);
        return (projector._columns, cells.Guarded(() =>
        {
            var (read, ahead) = (projector.Visit(shape ?? scope.Select.Shape), projector._readAhead);
            return ahead.Count == 0 ? read : Expression.Block(ahead.Select(assignment => (ParameterExpression)assignment.Left), [.. ahead, read]);
        }));
    }

    public static Expression NoValue(Type type) => Expression.Throw(Expression.Call(typeof(Pick), nameof(Pick.NoValue), null, Expression.Constant(type, typeof(Type))), type);

    protected override Expression VisitExtension(Expression node)
    {
        if (node is CapturedValue captured) return CapturedValue.Reading(RunsPerRow(captured) ? captured.Original : captured, Expression.Property(_run, nameof(QueryRun.Values)));
        if (!_inLambda) return Read(node);
        if (!node.IsClosed()) return node is SequenceShape { IsLocal: true } ? Visit(NestedQueries.OnClient(_scope, node)) : throw Refusal.Of(node, "it would need a query for each call of the lambda around it");

        // A lambda may run after the row has gone, so what it needs is read first.
        // A null that does not fit is an error only if the lambda comes to use it.
        var held = node is ScalarShape { Sql: { IsNullable: true } sql } && node.Type != typeof(bool) ? new ScalarShape(sql, node.Type.OrNull()) : node;
        _inLambda = false;
        _readAhead.Add(Expression.Assign(Expression.Variable(held.Type), Read(held)));
        _inLambda = true;
        return held.Type == node.Type ? _readAhead[^1].Left : Expression.Coalesce(_readAhead[^1].Left, NoValue(node.Type));
    }

    protected override Expression VisitLambda<T>(Expression<T> node)
    {
        (var outer, _inLambda) = (_inLambda, true);
        var visited = base.VisitLambda(node);
        _inLambda = outer;
        return visited;
    }

    protected override Expression VisitMember(MemberExpression node)
    {
        ClientRelations.Check(_scope, node);
        return node.Expression is null ? node : OnReceiver(node.Expression, node.Update);
    }

    protected override Expression VisitNew(NewExpression node)
    {
        ClientRelations.Check(node);
        return base.VisitNew(node);
    }

    protected override Expression VisitMethodCall(MethodCallExpression node)
    {
        if (Calls.IsWindowStart(node.Method)) throw Refusal.Of(node, "this window has no SQL");
        ClientRelations.Check(_scope, node);
        return node.Object is null ? base.VisitMethodCall(node) : OnReceiver(node.Object, receiver => node.Update(receiver, Visit(node.Arguments)));
    }

    /// <summary>A call or a <c>new</c> may give another result each time, so it runs for each row as it would in C#.</summary>
    private static bool RunsPerRow(CapturedValue captured) => captured.Memo >= 0 && captured.Original is not (Slot or MemberExpression);

    /// <summary>A member of a null string or an absent entity behaves as after <c>?.</c>, in client code too.</summary>
    private Expression OnReceiver(Expression receiver, Func<Expression, Expression> use)
    {
        var value = Visit(receiver);
        if (value.Type.IsValueType || !(receiver is OptionalShape or ElementShape or ScalarShape { Sql.IsNullable: true } || _mayBeNull.Contains(value))) return use(value);

        var held = Expression.Variable(value.Type);
        var used = use(held);
        if (used.Type.CanBeNull() || used.Type == typeof(bool)) used = Expression.Condition(Expression.ReferenceEqual(held, Expression.Constant(null)), Expression.Default(used.Type), used);
        var guarded = Expression.Block([held], Expression.Assign(held, value), used);
        _mayBeNull.Add(guarded);
        return guarded;
    }

    private Expression Read(Expression node) => node switch
    {
        ScalarShape scalar => Scalar(_scope.Sql(scalar), scalar.Type),
        EntityShape entity => Entity(entity),
        OptionalShape optional => Expression.Condition(_cells.IsNull(Ordinal(optional.Marker)), Expression.Default(node.Type), Visit(optional.Value).As(node.Type), node.Type),
        SequenceShape { IsLocal: true } local => Local(local),
        SequenceShape sequence => NestedResults.Adapt(List(sequence.Query, sequence.Type.ElementType()!), node.Type),
        GroupShape group => NestedResults.Group(Visit(group.Key), List(group, group.Type.GenericTypeArguments[1]), node.Type),
        ElementShape element => Element(element),
        LocalShape local => Visit(local.Rows.Original(_scope, local)),
        _ => Visit(_scope.Bind(node)),
    };

    private Expression Scalar(SqlExpr sql, Type type)
    {
        var ordinal = Ordinal(sql);
        var read = _cells.Read(ordinal, sql.Type, type, sql.IsNullable || (sql is SqlColumn && type.CanBeNull() && sql.Type.Column is { IsNullable: true }));
        return !sql.IsNullable || type.CanBeNull() || (sql is SqlColumn && sql.Type.Column is not null)
            ? read
            : Expression.Condition(_cells.IsNull(ordinal), NoValue(type), read);
    }

    private Expression Entity(EntityShape entity)
    {
        _scope.Translation.ReadsLazyMembers |= entity.Entity.HasLazyMembers;
        var read = EntityReader.Build(entity.Table, _cells, [.. entity.Columns.Select(Ordinal)], _run);
        var bare = new EntityShape(entity.Table, entity.Columns);
        foreach (var (navigation, filter, then) in entity.Includes)
        {
            var related = filter?.Apply(bare) ?? Relations.Follow(_scope, bare, navigation);
            var loaded = navigation.IsCollection ? List(related, navigation.Target.ClrType, shape => Including.With(shape, then)) : Visit(Including.With(related, then));
            read = Navigations.Assign(navigation, read, loaded, _run);
        }

        return read;
    }

    private Expression Local(SequenceShape sequence)
    {
        try
        {
            return NestedResults.Adapt(List(sequence.Query, sequence.Type.ElementType()!), sequence.Type);
        }
        catch (QueryTranslationException)
        {
            return Visit(NestedQueries.OnClient(_scope, sequence));
        }
    }

    private MethodCallExpression Element(ElementShape element)
    {
        var (rows, pick, fallback) = Elements.Narrow(new(_scope, element.Source));
        var list = Nested(NestedResults.Subquery(rows, element.Type, _run));
        return Expression.Call(Expression.Constant(pick), nameof(Pick.From), [element.Type], list, fallback is null ? Expression.Default(element.Type) : Visit(fallback).As(element.Type));
    }

    private InvocationExpression List(Expression sequence, Type element, Func<Expression, Expression>? adjust = null)
    {
        if (NestedResults.InGroup(_scope, sequence, element, _run) is { } gathered) return Nested(gathered);
        var rows = _scope.Sequence(sequence);
        rows.Select.Shape = adjust?.Invoke(rows.Select.Shape) ?? rows.Select.Shape;
        return Nested((_isOutermost ? NestedResults.ByColumn(rows, element, _run) : null) ?? NestedResults.Subquery(rows, element, _run));
    }

    private InvocationExpression Nested((SqlExpr Sql, Delegate Read) list) =>
        Expression.Invoke(Expression.Constant(list.Read), _cells.Read(Ordinal(list.Sql), list.Sql.Type, list.Sql.Type.ClrType, mayBeNull: false), _run);

    private int Ordinal(SqlExpr value)
    {
        if (_ordinals.TryAdd(value, _columns.Count)) _columns.Add(value);
        return _ordinals[value];
    }
}
