using System.Linq.Expressions;
using System.Runtime.InteropServices;
using Microsoft.Extensions.ObjectPool;
using Rowan.Linq.Raw;

namespace Rowan.Linq.Caching;

/// <summary>
/// The one walk that every call makes: it splits a query into its <see cref="ShapeKey"/> and its constants.
/// On a miss the same walk runs again and leaves a <see cref="Slot"/> for each constant, so the two cannot number them differently.
/// </summary>
internal sealed class ShapeReader : ExpressionVisitor, IResettable
{
    /// <summary>A tree deeper than this probably holds a long chain, which the inliner balances.</summary>
    private const int PlainDepth = 64;

    private readonly List<object?> _constants = [];
    private readonly List<ParameterExpression> _scope = [];
    private RowanDatabase? _database;
    private bool _inlined, _leaveSlots, _needsInlining, _inRawSql;
    private int _depth;

    public ShapeKey Key { get; } = new();

    public ReadOnlySpan<object?> Constants => CollectionsMarshal.AsSpan(_constants);

    /// <summary>Reads a query, and returns it with its captured queries, lambdas and clauses inlined.</summary>
    public Expression Read(Expression query, RowanDatabase database)
    {
        _database = database;
        Visit(query);
        if (!_needsInlining) return query;

        Restart();
        _inlined = true;
        return Visit(QueryInliner.Inline(query, database));
    }

    /// <summary>The query that <see cref="Read"/> returned, holding none of this call's objects.</summary>
    public Expression WithSlots(Expression query)
    {
        Restart();
        _leaveSlots = true;
        return Visit(query);
    }

    public bool TryReset()
    {
        var worthKeeping = Key.Length < 4096;
        Restart();
        (_database, _inlined, _leaveSlots) = (null, false, false);
        return worthKeeping;
    }

    [return: System.Diagnostics.CodeAnalysis.NotNullIfNotNull(nameof(node))]
    public override Expression? Visit(Expression? node)
    {
        if (node is null || _needsInlining) return node;
        if (++_depth > PlainDepth)
        {
            if (_inlined) QueryLimits.CheckDepth(_depth);
            else _needsInlining = true;
        }

        QueryLimits.CheckSize(Key.Length, 2 * QueryLimits.MaxNodes);
        var visited = base.Visit(node);
        _depth--;
        return visited;
    }

    protected override Expression VisitConstant(ConstantExpression node)
    {
        if (node.Value is IQueryable or LambdaExpression && !_inlined && QueryInliner.Inlines(node)) _needsInlining = true;
        Key.Add((int)ExpressionType.Constant, node.Type);

        // Outside a lambda, as in Take(n), the compiler has already turned a variable into a constant.
        if ((_scope.Count > 0 || (node.Value is null && node.Type.IsInterface)) && !_inRawSql && node.Value is null or string or int or bool or Enum or long or decimal or double or char or float or short or byte)
        {
            Key.AddLiteral(node.Value);
            return node;
        }

        _constants.Add(node.Value);
        return _leaveSlots ? new Slot(_constants.Count - 1, node.Type) : node;
    }

    protected override Expression VisitParameter(ParameterExpression node)
    {
        var index = _scope.LastIndexOf(node);
        if (index < 0) throw new QueryTranslationException($"The query uses the parameter '{node.Name}' outside the lambda that declares it. Build each lambda from its own parameters.");
        Key.Add(1000 + index);
        return node;
    }

    protected override Expression VisitLambda<T>(Expression<T> node)
    {
        Key.Add((int)ExpressionType.Lambda, typeof(T));
        var outer = _scope.Count;
        var parameters = node.Parameters;
        for (var i = 0; i < parameters.Count; i++) _scope.Add(parameters[i]);
        var body = Visit(node.Body);
        CollectionsMarshal.SetCount(_scope, outer);
        return body == node.Body ? node : node.Update(body, parameters);
    }

    protected override Expression VisitMember(MemberExpression node)
    {
        if (!_inlined && QueryInliner.Inlines(node)) _needsInlining = true;
        Key.Add((int)ExpressionType.MemberAccess, node.Member);
        return base.VisitMember(node);
    }

    protected override Expression VisitMethodCall(MethodCallExpression node)
    {
        if (!_inlined && QueryInliner.Inlines(node)) _needsInlining = true;
        Key.Add((int)ExpressionType.Call, node.Method);
        return base.VisitMethodCall(node);
    }

    protected override Expression VisitBinary(BinaryExpression node)
    {
        Key.Add((int)node.NodeType | (node.IsLiftedToNull ? 0x100 : 0) | (node.Conversion is null ? 0 : 0x200), node.Method);
        return base.VisitBinary(node);
    }

    protected override Expression VisitUnary(UnaryExpression node)
    {
        if (!_inlined && QueryInliner.Inlines(node)) _needsInlining = true;
        Key.Add((int)node.NodeType, node.Type);
        if (node.Method is not null) Key.Add(0, node.Method);
        return base.VisitUnary(node);
    }

    protected override Expression VisitExtension(Expression node)
    {
        if (node is TableRoot { Database: { } owner } && owner != _database) throw QueryInliner.OtherDatabase(node);
        if (node is TableRoot) return Note(node, node.Type);
        if (node is not RawSqlExpression raw) return Visit(node.CanReduce ? node.Reduce() : throw Unsupported(node));

        Key.Add((int)ExpressionType.Extension, node.Type);
        Key.AddLiteral(raw.Format);
        Key.Add(raw.Holes.Count);
        _inRawSql = true;
        var visited = base.VisitExtension(node);
        _inRawSql = false;
        return visited;
    }

    protected override Expression VisitNew(NewExpression node) => base.VisitNew(Note(node, (object?)node.Constructor ?? node.Type));

    protected override Expression VisitNewArray(NewArrayExpression node) => base.VisitNewArray(Note(node, node.Type, node.Expressions.Count));

    protected override Expression VisitMemberInit(MemberInitExpression node) => base.VisitMemberInit(Note(node, null, node.Bindings.Count));

    protected override Expression VisitListInit(ListInitExpression node) => base.VisitListInit(Note(node, null, node.Initializers.Count));

    protected override Expression VisitConditional(ConditionalExpression node) => base.VisitConditional(Note(node, node.Type));

    protected override Expression VisitTypeBinary(TypeBinaryExpression node) => base.VisitTypeBinary(Note(node, node.TypeOperand));

    protected override Expression VisitIndex(IndexExpression node) => base.VisitIndex(Note(node, node.Indexer));

    protected override Expression VisitDefault(DefaultExpression node) => Note(node, node.Type);

    protected override Expression VisitInvocation(InvocationExpression node)
    {
        if (!_inlined && node.Expression is LambdaExpression) _needsInlining = true;
        return base.VisitInvocation(Note(node, null));
    }

    protected override MemberBinding VisitMemberBinding(MemberBinding node)
    {
        Key.Add((int)node.BindingType, node.Member);
        if (node is not MemberAssignment) Key.Add(node is MemberListBinding list ? list.Initializers.Count : ((MemberMemberBinding)node).Bindings.Count);
        return base.VisitMemberBinding(node);
    }

    protected override ElementInit VisitElementInit(ElementInit node)
    {
        Key.Add(0, node.AddMethod);
        return base.VisitElementInit(node);
    }

    protected override Expression VisitBlock(BlockExpression node) => throw Unsupported(node);

    protected override Expression VisitLoop(LoopExpression node) => throw Unsupported(node);

    protected override Expression VisitSwitch(SwitchExpression node) => throw Unsupported(node);

    protected override Expression VisitTry(TryExpression node) => throw Unsupported(node);

    private static QueryTranslationException Unsupported(Expression node) =>
        new($"A query cannot hold a {node.GetType().Name}. Move it into a method, and call that in the final Select.");

    private T Note<T>(T node, object? identity, int children = 0) where T : Expression
    {
        Key.Add((int)node.NodeType | children << 10, identity);
        return node;
    }

    private void Restart()
    {
        Key.Clear();
        _constants.Clear();
        _scope.Clear();
        (_needsInlining, _inRawSql, _depth) = (false, false, 0);
    }
}
