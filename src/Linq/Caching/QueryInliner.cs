using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Linq.Expressions;
using System.Reflection;
using Rowan.Core.Mapping;
using Rowan.Linq.Execution;
using Rowan.Linq.Parsing;
using Rowan.Linq.Queries;
using Rowan.Linq.Raw;

namespace Rowan.Linq.Caching;

/// <summary>Puts captured queries, lambdas and clauses into the tree that uses them, since they are part of its shape.</summary>
internal sealed class QueryInliner(RowanDatabase database) : ExpressionVisitor
{
    private int _depth, _nodes;

    public static Expression Inline(Expression query, RowanDatabase database) => new QueryInliner(database).Visit(query);

    public static QueryTranslationException OtherDatabase(Expression part) =>
        new($"The query uses '{part}', which belongs to another RowanDatabase. Read that one into a list first.");

    public static bool Inlines(ConstantExpression node) => node.Value is LambdaExpression or IQueryable { Provider: QueryProvider };

    /// <summary>A clause or a method group that stands where a lambda is expected.</summary>
    public static bool Inlines(UnaryExpression node) =>
        node.Method is null ? MethodGroups.Is(node) : node.NodeType == ExpressionType.Convert && typeof(IClause).IsAssignableFrom(node.Operand.Type);

    public static bool Inlines(MemberExpression node)
    {
        var type = node.Type;
        if (type.IsValueType || type == typeof(string)) return false;
        if (typeof(IQueryable).IsAssignableFrom(type) || typeof(LambdaExpression).IsAssignableFrom(type)) return IsVariable(node) || node.IsClosed();

        // A query may hide in a variable typed as IEnumerable<T>. A field can be looked at without running the user's code.
        return type.IsInterface && IsVariable(node) && typeof(IEnumerable).IsAssignableFrom(type)
            && Evaluate(node) is IQueryable { Provider: QueryProvider };
    }

    public static bool Inlines(MethodCallExpression node)
    {
        var owner = node.Method.DeclaringType;
        if (owner == typeof(Queryable) || owner == typeof(Enumerable) || owner == typeof(string)) return false;
        return owner == typeof(ClauseExtensions) || owner == typeof(RawQueryExtensions) || IsOnClause(node) || IsCompile(node)
            || MakesQueryOrLambda(node);
    }

    [return: NotNullIfNotNull(nameof(node))]
    public override Expression? Visit(Expression? node)
    {
        QueryLimits.CheckDepth(++_depth);
        QueryLimits.CheckSize(++_nodes);
        var visited = base.Visit(node);
        _depth--;
        return visited;
    }

    protected override Expression VisitConstant(ConstantExpression node) => Inlines(node) ? Splice(node) : node;

    protected override Expression VisitMember(MemberExpression node) => Inlines(node) ? Splice(node) : base.VisitMember(node);

    protected override Expression VisitUnary(UnaryExpression node)
    {
        if (!Inlines(node)) return base.VisitUnary(node);
        return MethodGroups.Is(node) ? Visit(MethodGroups.ToLambda(node)) : Expression.Quote(Visit(ClauseIn(node.Operand)));
    }

    protected override Expression VisitBinary(BinaryExpression node) =>
        Chains.IsChain(node) ? Chains.Balance(node.NodeType, [.. Chains.Operands(node).Select(operand => Visit(operand))]) : base.VisitBinary(node);

    protected override Expression VisitInvocation(InvocationExpression node) => Visit(node.Expression) is var target
        && target is LambdaExpression lambda
        ? lambda.Apply([.. Visit(node.Arguments)])
        : node.Update(target, Visit(node.Arguments));

    protected override Expression VisitMethodCall(MethodCallExpression node)
    {
        if (Chains.MergeFilters(node, FilterOf) is { } merged) return base.VisitMethodCall(merged);
        if (!Inlines(node)) return base.VisitMethodCall(node);
        if (IsCompile(node)) return Evaluate(node.Object!) is LambdaExpression compiled ? Visit(compiled) : node;
        if (IsOnClause(node)) return Matches((LambdaExpression)Visit(ClauseIn(node.Object!)), Visit(node.Arguments[0]));
        if (node.Method.DeclaringType == typeof(ClauseExtensions)) return Visit(Where(node.Arguments[0], ClauseIn(node.Arguments[1]), node.Type));
        if (node.Method.DeclaringType == typeof(RawQueryExtensions) && !node.IsClosed()) return VisitRawSql(node);
        if (node.Method.Name == nameof(DataContext.Set) && node.Object is ParameterExpression)
        {
            return new TableRoot(node.Method.GetGenericArguments()[0]);
        }

        return Splice(node);
    }

    private Expression VisitRawSql(MethodCallExpression node)
    {
        var source = node.Arguments[0];
        var isForeign = typeof(DataContext).IsAssignableFrom(source.Type) && source.IsClosed()
            && (Evaluate(source) as DataContext)?.Database != database;
        return isForeign ? throw OtherDatabase(source) : Visit(RawCalls.Restate(node, Evaluate));
    }

    /// <summary>As in memory, no clause matches a missing entity.</summary>
    private static Expression Matches(LambdaExpression clause, Expression item) => item.Type.CanBeNull()
        ? Expression.AndAlso(Expression.NotEqual(item, Expression.Constant(null, item.Type)), clause.Apply(item))
        : clause.Apply(item);

    private static MethodCallExpression Where(Expression source, LambdaExpression clause, Type type) =>
        Expression.Call(
            typeof(IQueryable).IsAssignableFrom(type) ? typeof(Queryable) : typeof(Enumerable),
            nameof(Queryable.Where),
            [clause.Parameters[0].Type],
            source,
            clause);

    private static bool IsVariable(MemberExpression node) =>
        node.Member is FieldInfo
            && (node.Expression is null or ConstantExpression || (node.Expression is MemberExpression owner && IsVariable(owner)));

    private static bool IsOnClause(MethodCallExpression node) =>
        node.Object?.Type is { IsGenericType: true } type && node.Method.Name == nameof(Clause<>.Matches)
            && type.GetGenericTypeDefinition() == typeof(Clause<>) && node.Object.IsClosed();

    private static bool IsCompile(MethodCallExpression node) => node.Method.Name == nameof(LambdaExpression.Compile) && node.Object is { } owner
        && typeof(LambdaExpression).IsAssignableFrom(owner.Type) && owner.IsClosed();

    private static bool MakesQueryOrLambda(MethodCallExpression node)
    {
        if (node.Type.IsValueType || Calls.IsOperator(node.Method)) return false;
        if (node.Method.DeclaringType == typeof(DataContext) && node.Method.Name == nameof(DataContext.Set)) return true;
        return (typeof(IQueryable).IsAssignableFrom(node.Type) || typeof(LambdaExpression).IsAssignableFrom(node.Type)) && node.IsClosed();
    }

    private static LambdaExpression? FilterOf(MethodCallExpression call) =>
        call.Method.DeclaringType == typeof(Queryable) && call.Method.Name == nameof(Queryable.Where)
        && call.Arguments[1].AsLambda() is { Parameters.Count: 1 } filter ? filter : null;

    private static LambdaExpression ClauseIn(Expression variable) => variable.IsClosed() && Evaluate(variable) is IClause clause
        ? clause.Predicate
        : throw new QueryTranslationException(
            $"The clause '{variable}' is null, or depends on a row or on an argument of a compiled query. Keep it in a variable.");

    private static object? Evaluate(Expression node) => node switch
    {
        ConstantExpression constant => constant.Value,
        MemberExpression { Expression: null } member => Read(member.Member, null),
        MemberExpression member => Evaluate(member.Expression) is { } owner ? Read(member.Member, owner) : null,
        MethodCallExpression { Object: { } owner, Arguments.Count: 0 } call when Evaluate(owner) is { } target =>
            call.Method.Invoke(target, BindingFlags.DoNotWrapExceptions, null, null, null),
        _ => Expression.Lambda<Func<object?>>(Expression.Convert(node, typeof(object))).Compile(preferInterpretation: true)(),
    };

    private static object? Read(MemberInfo member, object? owner) => member is FieldInfo field
        ? field.GetValue(owner)
        : ((PropertyInfo)member).GetValue(owner, BindingFlags.DoNotWrapExceptions, null, null, null);

    private Expression Splice(Expression node) => node.IsClosed() ? Evaluate(node) switch
    {
        LambdaExpression lambda => Expression.Quote(Visit(lambda)),
        IQueryable { Provider: QueryProvider provider } query => provider.Context.Database == database
            ? Visit(query.Expression).As(node.Type)
            : throw OtherDatabase(node),
        var value => Expression.Constant(value, node.Type),
    } : node;
}
