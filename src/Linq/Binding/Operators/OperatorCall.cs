using System.Linq.Expressions;
using Rowan.Linq.Binding.Selects;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Operators;

/// <summary>A call of an operator, and the scope that it stands in.</summary>
internal readonly record struct OperatorCall(Scope Outer, MethodCallExpression Node)
{
    public string Name => Node.Method.Name;

    public int Count => Node.Arguments.Count;

    public Expression this[int index] => Node.Arguments[index];

    /// <summary>Binds the source as a new select.</summary>
    public Scope Source() => Outer.Sequence(Node.Arguments[0]);

    /// <summary>Binds the source, with the predicate that operators such as <c>Count</c> and <c>First</c> may take.</summary>
    public Scope FilteredSource() => Count > 1 && this[1].AsLambda() is { } predicate ? Source().Filter(predicate) : Source();

    public LambdaExpression Lambda(int index) =>
        this[index].AsLambda() ?? throw Refusal.Of(
            Node,
            "a delegate is compiled code, which cannot be read",
            "Write the lambda in place, or keep it as an Expression or a Clause.");

    /// <summary>An argument that decides the form of the SQL.</summary>
    public T Fixed<T>(int index) =>
        Outer.Values.TryFix(Outer.Bind(this[index]), out var value)
            ? (T)value!
            : throw Refusal.Of(this[index], $"this argument of {Name} cannot depend on a row");
}
