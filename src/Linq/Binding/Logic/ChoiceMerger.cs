using System.Linq.Expressions;
using Rowan.Core.Mapping;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Logic;

/// <summary>
/// A choice between two objects, such as <c>a.Mentor ?? a</c>, is left to the client until rows must be compared by it.
/// This makes it one object then, with a CASE for each of its values.
/// </summary>
internal sealed class ChoiceMerger(Scope scope, SqlExpr test) : ShapeMerger(scope)
{
    public static Expression MergeAll(Scope scope, Expression shape) => shape.Replace(node => node switch
    {
        ConditionalExpression choice when Conditions.From(scope, choice.Test) is { } test =>
            new ChoiceMerger(scope, test).Merge(MergeAll(scope, choice.IfTrue), MergeAll(scope, choice.IfFalse)).As(choice.Type),

        // An absent struct is its default, which one that is there may equal.
        OptionalShape { Value: NewExpression or MemberInitExpression } optional when !optional.Type.CanBeNull() =>
            new ChoiceMerger(scope, scope.Predicates.IsNotNull(optional.Marker)).Merge(optional.Value, scope.Bind(Expression.Default(optional.Type))),
        Shape and not OptionalShape => node,
        _ => null,
    });

    public override SqlExpr Combine(SqlExpr left, SqlExpr right) => left == right ? left : Conditions.Case(test, left, right);

    protected override Expression MergeUnlike(Expression left, Expression right, Type type) =>
        Expression.Condition(Scope.Truth(test), left.As(type), right.As(type), type);
}
