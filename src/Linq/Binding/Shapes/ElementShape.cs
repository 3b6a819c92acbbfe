using System.Linq.Expressions;

namespace Rowan.Linq.Binding.Shapes;

/// <summary>One element of a subquery, such as <c>a.Books.First()</c>, in two forms.</summary>
/// <param name="value">For SQL: the element's shape, with a subquery for each value. Only those in use reach the statement.</param>
/// <param name="call">For the final result: the unbound call, which is read whole by one subquery.</param>
internal sealed class ElementShape(Expression value, MethodCallExpression call) : Shape(call.Type)
{
    public Expression Value => value;

    public MethodCallExpression Source => call;

    public override string ToString() => call.ToString();

    protected override Expression VisitChildren(ExpressionVisitor visitor) =>
        (visitor.Visit(value), visitor.Visit(call)) is var (v, c) && v == value && c == call ? this : new ElementShape(v, (MethodCallExpression)c);
}
