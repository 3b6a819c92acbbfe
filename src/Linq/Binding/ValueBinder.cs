using System.Diagnostics.CodeAnalysis;
using System.Linq.Expressions;
using Rowan.Core.Mapping;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Collections;
using Rowan.Linq.Binding.Functions;
using Rowan.Linq.Binding.Json;
using Rowan.Linq.Binding.Logic;
using Rowan.Linq.Binding.Objects;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Binding.Windows;
using Rowan.Linq.Caching;
using Rowan.Linq.Parsing;
using Rowan.Linq.Raw;

namespace Rowan.Linq.Binding;

/// <summary>
/// Binds an expression from its leaves up. A node that has SQL becomes a shape; one that has none stays as it is around its
/// bound children, which is an error only if something later needs SQL for it.
/// </summary>
internal sealed class ValueBinder(Scope scope) : ExpressionVisitor
{
    [return: NotNullIfNotNull(nameof(node))]
    public override Expression? Visit(Expression? node)
    {
        scope.Translation.Step();
        return base.Visit(node);
    }

    protected override Expression VisitExtension(Expression node) => node switch
    {
        Match match => scope.Truth(match.Bind(scope)),
        IncludingRow row => row.Bind(scope),
        RawSqlExpression raw when raw.Type == typeof(bool) => scope.Truth(RawSources.Condition(scope, raw)),
        TableRoot or RawSqlExpression => new SequenceShape(node, node.Type),
        _ => node,
    };

    protected override Expression VisitDefault(DefaultExpression node) => Expression.Constant(node.Type.DefaultValue(), node.Type);

    protected override Expression VisitConditional(ConditionalExpression node) => Conditions.Conditional(scope, node);

    protected override Expression VisitMember(MemberExpression node)
    {
        if (node.Expression is null) return node;
        var owner = Visit(node.Expression);
        return NestedQueries.Member(scope, owner, node) ?? MemberBinder.Access(scope, owner, node.Member) ?? Function(node.Update(owner));
    }

    protected override Expression VisitMethodCall(MethodCallExpression node)
    {
        if (Calls.IsOperator(node.Method) && node.Arguments.Count > 0)
        {
            var bound = NestedQueries.Operator(scope, node);
            return bound is MethodCallExpression client ? Function(client) : bound;
        }

        var owner = Visit(node.Object);
        if (owner is not null && NestedQueries.Method(scope, owner, node) is { } nested) return nested;

        var call = node.Update(owner, Visit(node.Arguments));
        return ObjectMethods.Bind(scope, call) ?? WindowFunctions.Bind(scope, call) ?? TextAggregates.Bind(scope, call)
            ?? LocalList.IndexOf(scope, call) ?? Function(call);
    }

    protected override Expression VisitBinary(BinaryExpression node)
    {
        if (Chains.IsChain(node)) return Conditions.Chain(scope, node);
        if (node.NodeType == ExpressionType.Coalesce) return Conditions.Coalesce(scope, node);
        if (node.NodeType is ExpressionType.Equal or ExpressionType.NotEqual or ExpressionType.LessThan or ExpressionType.LessThanOrEqual
            or ExpressionType.GreaterThan or ExpressionType.GreaterThanOrEqual)
        {
            return node.IsLiftedToNull ? Visit(NullIfEitherIs(node)) : Equality.Bind(scope, node);
        }

        var bound = node.Update(Visit(node.Left), node.Conversion, Visit(node.Right));
        return bound switch
        {
            { NodeType: ExpressionType.ArrayIndex } => NestedQueries.Index(scope, bound.Left, bound.Right, bound.Type) ?? Function(bound),
            { NodeType: ExpressionType.ExclusiveOr } when bound.Type == typeof(bool) =>
                Equality.Bind(scope, Expression.NotEqual(bound.Left, bound.Right)),
            { NodeType: not ExpressionType.ExclusiveOr } when bound.Type == typeof(bool?) => Conditions.ThreeValued(scope, bound) ?? bound,
            _ => Function(bound),
        };
    }

    /// <summary>C# never writes a comparison that yields a <c>bool?</c>, but OData builds them.</summary>
    private static ConditionalExpression NullIfEitherIs(BinaryExpression lifted) => Expression.Condition(
        Expression.OrElse(
            Expression.Equal(lifted.Left, Expression.Constant(null, lifted.Left.Type)),
            Expression.Equal(lifted.Right, Expression.Constant(null, lifted.Right.Type))),
        Expression.Constant(null, lifted.Type),
        Expression.Convert(Expression.MakeBinary(lifted.NodeType, lifted.Left, lifted.Right, liftToNull: false, lifted.Method), lifted.Type));

    protected override Expression VisitUnary(UnaryExpression node)
    {
        var operand = Visit(node.Operand);
        return node.NodeType switch
        {
            ExpressionType.Not when node.Type == typeof(bool) =>
                Conditions.From(scope, operand) is { } test ? scope.Truth(scope.Predicates.Not(test)) : node.Update(operand),
            ExpressionType.Not when node.Type == typeof(bool?) =>
                scope.Values.ToSql(operand) is { Type.Converter: null } flag ? new ScalarShape(new SqlNot(flag), node.Type) : node.Update(operand),
            ExpressionType.ArrayLength => NestedQueries.Count(scope, operand) ?? Function(node.Update(operand)),
            ExpressionType.Convert or ExpressionType.ConvertChecked or ExpressionType.TypeAs => Cast(node, operand),
            _ => Function(node.Update(operand)),
        };
    }

    protected override Expression VisitTypeBinary(TypeBinaryExpression node)
    {
        var operand = Visit(node.Expression);
        return IsOfType(operand, node) is { } test ? scope.Truth(test) : node.Update(operand);
    }

    private SqlExpr? IsOfType(Expression bound, TypeBinaryExpression test)
    {
        if (bound.Plain() is ConditionalExpression choice) return Conditions.Either(scope, choice, branch => IsOfType(branch, test));
        if (bound is ConstantExpression { Value: null }) return scope.Predicates.Constant(false);
        if (bound.Required() is not (EntityShape or ScalarShape or NewExpression or MemberInitExpression)) return null;
        if (Absence.IsNull(scope, bound) is not { } isNull) return null;

        var actual = bound.Required().Type.NonNullable();
        var fits = test.NodeType == ExpressionType.TypeIs ? test.TypeOperand.NonNullable().IsAssignableFrom(actual) : test.TypeOperand == actual;
        return fits ? scope.Predicates.Not(isNull) : scope.Predicates.Constant(false);
    }

    protected override Expression VisitNew(NewExpression node) => ScalarFunction(base.VisitNew(node));

    protected override Expression VisitMemberInit(MemberInitExpression node) =>
        node.Update((NewExpression)base.VisitNew(node.NewExpression), Visit(node.Bindings, VisitMemberBinding));

    protected override Expression VisitListInit(ListInitExpression node) =>
        node.Update((NewExpression)base.VisitNew(node.NewExpression), Visit(node.Initializers, VisitElementInit));

    private Expression Cast(UnaryExpression node, Expression operand)
    {
        if (Relations.Unwrap(operand) is { } target && node.Type.IsAssignableFrom(target.Type)) return target;
        var bare = operand.Plain();
        if (bare is ScalarShape scalar && scalar.Type.NonNullable() == node.Type.NonNullable())
        {
            // A null that stands for false must not become a null bool?, but a member of an absent row or a null string should.
            var isMissing = Absence.ExplainsNull(scalar.Sql) || (node.Operand as MethodCallExpression)?.Object?.Type == typeof(string);
            return new ScalarShape(!isMissing && node.Type != scalar.Type ? scope.Sql(scalar) : scalar.Sql, node.Type);
        }

        return node.Method is null && !node.Type.IsValueType && !SqlValues.IsLocal(operand) ? node.Update(operand) : Function(node.Update(operand));
    }

    /// <summary>SQL for a computation, or if it needs no row, a value that the client works out once.</summary>
    private Expression Function(Expression node) => IsOverLocals(node) && !IsOnNullText(node) ? SqlValues.Compute(node) : ScalarFunction(node);

    /// <summary>A null variable can stand for a row's string, whose methods behave as after <c>?.</c>.</summary>
    private bool IsOnNullText(Expression node) =>
        node is MethodCallExpression { Object: { } text } && text.Type == typeof(string) && scope.Values.IsNull(text);

    private Expression ScalarFunction(Expression node)
    {
        var sql = JsonMembers.Translate(node, scope.Values) ?? WrappedValues.Translate(node) ?? ScalarFunctions.Translate(node, scope.Values);
        return sql is null ? node : new ScalarShape(sql, node.Type);
    }

    private static bool IsOverLocals(Expression node) => node switch
    {
        UnaryExpression { NodeType: not ExpressionType.Quote } unary => SqlValues.IsLocal(unary.Operand) && unary.Type != typeof(object),
        BinaryExpression binary => SqlValues.IsLocal(binary.Left) && SqlValues.IsLocal(binary.Right),
        MethodCallExpression { Method.DeclaringType.Namespace: nameof(System) } call when call.Method.DeclaringType != typeof(Random) =>
            call.Arguments.Append(call.Object).OfType<Expression>().ToList() is { Count: > 0 } operands && operands.TrueForAll(SqlValues.IsLocal),
        _ => false,
    };
}
