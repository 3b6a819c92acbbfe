using System.Linq.Expressions;
using Rowan.Core.Sql;

namespace Rowan.Linq.Binding.Logic;

/// <summary>A condition between two values that C# has no operator for, such as the equality of join keys.</summary>
internal sealed class Match(Expression left, Expression right, Match.Rule rule) : Expression
{
    public delegate SqlExpr Rule(Scope scope, Expression left, Expression right);

    public override Type Type => typeof(bool);

    public override ExpressionType NodeType => ExpressionType.Extension;

    /// <summary>As <c>Equals</c> compares: by value, and two nulls match.</summary>
    public static Match Same(Expression left, Expression right) => new(left, right, Equality.Same);

    /// <summary>As <c>Join</c> compares: a null key matches nothing.</summary>
    public static Match Keys(Expression left, Expression right) => new(left, right, Equality.JoinKeys);

    public SqlExpr Bind(Scope scope) => rule(scope, scope.Bind(left), scope.Bind(right));

    public override string ToString() => $"({left} equals {right})";

    protected override Expression VisitChildren(ExpressionVisitor visitor) =>
        (visitor.Visit(left), visitor.Visit(right)) is var (l, r) && l == left && r == right ? this : new Match(l, r, rule);
}
