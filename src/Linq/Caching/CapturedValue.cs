using System.Linq.Expressions;
using System.Reflection;

namespace Rowan.Linq.Caching;

/// <summary>The place of a constant that differs from call to call, such as a closure object.</summary>
internal sealed class Slot(int index, Type type) : Expression
{
    public int Index => index;

    public override Type Type => type;

    public override ExpressionType NodeType => ExpressionType.Extension;

    public override string ToString() => "captured";

    protected override Expression VisitChildren(ExpressionVisitor visitor) => this;
}

/// <summary>
/// A part of a query that needs no row, such as <c>filter.Name</c>. It is worked out on the client when first
/// needed, so one that stands behind a false condition is never worked out at all, as in C#.
/// </summary>
/// <param name="original">The expression, over slots and other captured values.</param>
/// <param name="memo">Where a call keeps the result, or -1 for a value that the binder derived from others.</param>
internal sealed class CapturedValue(Expression original, int memo = -1) : Expression
{
    private Func<CapturedValues, object?>? _evaluate;

    public Expression Original => original;

    public int Memo => memo;

    public override Type Type => original.Type;

    public override ExpressionType NodeType => ExpressionType.Extension;

    public object? Evaluate(CapturedValues values) => (_evaluate ??= Evaluator(original))(values);

    /// <summary>The same expression as ordinary code that reads a <see cref="CapturedValues"/>.</summary>
    public static Expression Reading(Expression expression, Expression values) => new Reader(values).Visit(expression);

    public override string ToString() => original is MemberExpression { Expression: Slot } variable ? variable.Member.Name : original.ToString();

    protected override Expression VisitChildren(ExpressionVisitor visitor) => this;

    /// <summary>Variables and fields, which are nearly all that queries capture, are read without compiling anything.</summary>
    private static Func<CapturedValues, object?> Evaluator(Expression expression)
    {
        switch (expression)
        {
            case Slot slot:
                return values => values.Constant(slot.Index);
            case CapturedValue captured:
                return values => values.Get(captured);
            case MemberExpression { Expression: Slot closure, Member: FieldInfo field }:
                return values => field.GetValue(values.Constant(closure.Index));
            case UnaryExpression { NodeType: ExpressionType.Convert, Method: null } cast when cast.Type.IsAssignableFrom(cast.Operand.Type):
                return Evaluator(cast.Operand);
            case UnaryExpression { Operand: InvocationExpression { Expression: ConstantExpression { Value: Func<object?, object?> function }, Arguments: [var argument] } }:
                var operand = Evaluator(argument);
                return values => function(operand(values));
            default:
                var parameter = Parameter(typeof(CapturedValues));
                return Lambda<Func<CapturedValues, object?>>(Convert(Reading(expression, parameter), typeof(object)), parameter).Compile();
        }
    }

    private sealed class Reader(Expression values) : ExpressionVisitor
    {
        protected override Expression VisitExtension(Expression node) => node switch
        {
            Slot slot => Convert(Call(values, nameof(CapturedValues.Constant), null, Constant(slot.Index)), slot.Type),
            CapturedValue captured => Convert(Call(values, nameof(CapturedValues.Get), null, Constant(captured, typeof(CapturedValue))), captured.Type),
            _ => base.VisitExtension(node),
        };
    }
}
