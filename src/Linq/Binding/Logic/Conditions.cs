using System.Linq.Expressions;
using Rowan.Core.Mapping;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Functions;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Caching;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Logic;

/// <summary>
/// Binds <c>&amp;&amp;</c>, <c>||</c>, <c>?:</c> and <c>??</c>. One that a local value decides is settled here, and the dead
/// side is never bound.
/// </summary>
internal static class Conditions
{
    /// <summary>A bound <c>bool</c> as a condition, in which NULL stands for false; null if it is client code.</summary>
    public static SqlExpr? From(Scope scope, Expression bound) => bound.Plain() switch
    {
        ScalarShape { Sql.Type.Converter: not null } coded =>
            scope.Predicates.Equal(coded.Sql, new SqlLiteral(coded.Sql.Type.ToStored(true), coded.Sql.Type)),
        ScalarShape scalar => scalar.Sql.Type.Store.Comparable(scalar.Sql),
        var local => scope.Values.TryFix(local, out var value) ? scope.Predicates.Constant(value is true) : null,
    };

    public static Expression Chain(Scope scope, BinaryExpression chain)
    {
        var isAnd = chain.NodeType is ExpressionType.AndAlso or ExpressionType.And;
        var (written, operands, conditions) = (new List<Expression>(), new List<Expression>(), new List<SqlExpr?>());
        foreach (var operand in Chains.Operands(chain))
        {
            written.Add(operand);
            operands.Add(scope.Bind(operand));
            conditions.Add(From(scope, operands[^1]));
            if (conditions[^1] is SqlLiteral settled && settled.Value is true != isAnd) break;
        }

        if (!conditions.Contains(null)) return scope.Truth(isAnd ? scope.Predicates.And(conditions) : scope.Predicates.Or(conditions));

        // The client decides which of the later operands run.
        var p = scope.Predicates;
        SqlExpr? reached = p.Constant(true);
        for (var i = 1; i < operands.Count; i++)
        {
            reached = reached is null || conditions[i - 1] is not { } earlier ? null : p.And(reached, isAnd ? earlier : p.Not(earlier));
            operands[i] = Guards.Guard(scope, reached, written[i], operands[i]);
        }

        return Chains.Balance(chain.NodeType, [.. operands]);
    }

    /// <summary><c>&amp;</c> and <c>|</c> on <c>bool?</c>, whose three values are SQL's own.</summary>
    public static Expression? ThreeValued(Scope scope, BinaryExpression node) =>
        scope.Values.ToSql(node.Left) is { Type.Converter: null } left && scope.Values.ToSql(node.Right) is { Type.Converter: null } right
            ? new ScalarShape(new SqlLogic(node.NodeType is ExpressionType.And or ExpressionType.AndAlso, [left, right]), node.Type)
            : null;

    public static Expression Conditional(Scope scope, ConditionalExpression node)
    {
        var test = scope.Bind(node.Test);
        var condition = From(scope, test);
        if (condition is SqlLiteral settled) return Retype(scope.Bind(settled.Value is true ? node.IfTrue : node.IfFalse), node.Type);

        var chosen = Choose(scope, test, scope.Bind(node.IfTrue), scope.Bind(node.IfFalse), node.Type);
        return chosen is not ConditionalExpression choice ? chosen : choice.Update(
            test,
            Retype(Guards.Guard(scope, condition, node.IfTrue, choice.IfTrue), node.Type),
            Retype(Guards.Guard(scope, condition is null ? null : scope.Predicates.Not(condition), node.IfFalse, choice.IfFalse), node.Type));
    }

    /// <summary>A CASE, or if a branch is no scalar, a choice that the client makes.</summary>
    public static Expression Choose(Scope scope, Expression test, Expression ifTrue, Expression ifFalse, Type type)
    {
        if (From(scope, test) is not { } condition || !HasOneType(type, ifTrue, ifFalse)
            || Operands.Merged(scope, ifTrue, ifFalse) is not var (yes, no))
        {
            return Expression.Condition(test, Retype(ifTrue, type), Retype(ifFalse, type), type);
        }

        return new ScalarShape(Case(condition, yes, no), type);
    }

    public static SqlCase Case(SqlExpr test, SqlExpr yes, SqlExpr no)
    {
        (yes, no) = Operands.Together(yes, no);
        return no is SqlCase rest ? new([new(test, yes), .. rest.Cases], rest.Else) : new([new(test, yes)], no);
    }

    public static Expression Coalesce(Scope scope, BinaryExpression node)
    {
        if (node.Left.Type.NonNullable() is var narrow && narrow != node.Type.NonNullable() && Casts.IsNumber(narrow)
            && Casts.IsNumber(node.Type.NonNullable()))
        {
            // C# leaves the widening of the left side to the operator.
            node = Expression.Coalesce(Expression.Convert(node.Left, node.Type.OrNull()), node.Right.As(node.Type));
        }

        var left = scope.Bind(node.Left);
        var isNull = node.Conversion is null ? Absence.IsNull(scope, left) : null;
        if (isNull is SqlLiteral settled) return Retype(settled.Value is true ? scope.Bind(node.Right) : left, node.Type);

        var right = scope.Bind(node.Right);
        if (isNull is null || (left.Type.IsValueType && left.Type.NonNullable() != right.Type.NonNullable()))
        {
            return Expression.Coalesce(left, Guards.Guard(scope, isNull, node.Right, right), node.Conversion).As(node.Type);
        }

        if (HasOneType(node.Type, left, right) && Operands.Merged(scope, left, right) is var (l, r) && Operands.Together(l, r) is var (first, second))
        {
            return new ScalarShape(SqlTemplate.Call("coalesce", [first, second], first.Type, second.IsNullable), node.Type);
        }

        right = Guards.Guard(scope, isNull, node.Right, right);
        return Expression.Condition(scope.Truth(isNull), right.As(node.Type), left.As(node.Type), node.Type);
    }

    /// <summary>A condition on a client-side choice, as the same condition on whichever branch is taken.</summary>
    public static SqlExpr? Either(Scope scope, ConditionalExpression choice, Func<Expression, SqlExpr?> test)
    {
        var p = scope.Predicates;
        return From(scope, choice.Test) is { } taken && test(choice.IfTrue) is { } yes && test(choice.IfFalse) is { } no
            ? p.Or(p.And(taken, yes), p.And(p.Not(taken), no))
            : null;
    }

    /// <summary>The value under a type that differs only by <see cref="Nullable{T}"/> or by being a base type.</summary>
    public static Expression Retype(Expression bound, Type type) => bound switch
    {
        _ when bound.Type == type => bound,
        ScalarShape scalar when scalar.Type.NonNullable() == type.NonNullable() => new ScalarShape(scalar.Sql, type),
        ConstantExpression constant when type.IsInstanceOfType(constant.Value) || (constant.Value is null && type.CanBeNull()) =>
            Expression.Constant(constant.Value, type),
        CapturedValue => SqlValues.Compute(Expression.Convert(bound, type)),
        _ => bound.As(type),
    };

    /// <summary>Boxed branches may hold different types, which one column cannot.</summary>
    private static bool HasOneType(Type type, Expression left, Expression right) =>
        type != typeof(object) || left.WithoutCasts().Type == right.WithoutCasts().Type;
}
