using System.Diagnostics.CodeAnalysis;
using System.Linq.Expressions;
using System.Reflection;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Caching;

/// <summary>Wraps each largest part of a query that needs no row in a <see cref="CapturedValue"/>.</summary>
internal sealed class ValueCapturer : ExpressionVisitor
{
    private readonly HashSet<Expression> _local;

    private ValueCapturer(HashSet<Expression> local, int slots) => (_local, Cells) = (local, slots);

    private int Cells { get; set; }

    /// <summary>The query with its captured values marked, and the room that a call needs for its slots and those values.</summary>
    public static (Expression Query, int Cells) Capture(Expression query, int slots, Func<MethodInfo, bool> runsOnServer)
    {
        var finder = new Finder(runsOnServer);
        finder.Visit(query);
        finder.Local.ExceptWith(finder.Bound);
        var capturer = new ValueCapturer(finder.Local, slots);
        return (capturer.Visit(query), capturer.Cells);
    }

    [return: NotNullIfNotNull(nameof(node))]
    public override Expression? Visit(Expression? node) => node switch
    {
        null or ConstantExpression => node,
        LambdaExpression or UnaryExpression { NodeType: ExpressionType.Quote } => base.Visit(node),
        UnaryExpression { NodeType: ExpressionType.Convert, Method: null, Operand: ConstantExpression constant } when node.Type.IsAssignableFrom(constant.Type) =>
            Expression.Constant(constant.Value, node.Type),
        _ when !_local.Contains(node) || node.Type.IsByRefLike || node.Type == typeof(void) => base.Visit(node),
        _ => new CapturedValue(node, Cells++),
    };

    protected override Expression VisitMemberInit(MemberInitExpression node) => node.Update((NewExpression)VisitNew(node.NewExpression), Visit(node.Bindings, VisitMemberBinding));

    protected override Expression VisitListInit(ListInitExpression node) => node.Update((NewExpression)VisitNew(node.NewExpression), Visit(node.Initializers, VisitElementInit));

    private sealed class Finder(Func<MethodInfo, bool> runsOnServer) : ExpressionVisitor
    {
        private const int Server = -1;

        private readonly List<ParameterExpression> _scope = [];

        /// <summary>The outermost parameter that the node being visited uses, or <see cref="Server"/>.</summary>
        private int _needs = int.MaxValue;

        public HashSet<Expression> Local { get; } = [];

        /// <summary>One node object may stand in two places; it is local only if it is so in both.</summary>
        public HashSet<Expression> Bound { get; } = [];

        [return: NotNullIfNotNull(nameof(node))]
        public override Expression? Visit(Expression? node)
        {
            if (node is null) return null;
            var (siblings, depth) = (_needs, _scope.Count);
            _needs = node switch
            {
                ParameterExpression parameter => _scope.LastIndexOf(parameter),
                MethodCallExpression call when DiffersByRow(call.Method) || runsOnServer(call.Method) => Server,
                { NodeType: ExpressionType.Extension } and not Slot => Server,
                _ => int.MaxValue,
            };
            if (node is LambdaExpression lambda) _scope.AddRange(lambda.Parameters);
            base.Visit(node);
            _scope.RemoveRange(depth, _scope.Count - depth);
            (_needs >= depth ? Local : Bound).Add(node);
            _needs = Math.Min(_needs, siblings);
            return node;
        }

        private static bool DiffersByRow(MethodInfo method) => method.DeclaringType == typeof(Random) || Calls.IsWindowStart(method)
            || (method.DeclaringType == typeof(Guid) && method.Name is nameof(Guid.NewGuid) or nameof(Guid.CreateVersion7));
    }
}
