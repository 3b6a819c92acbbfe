using System.Linq.Expressions;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Logic;
using Rowan.Linq.Binding.Selects;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding;

/// <summary>The place where an expression is bound: a select under construction, and through it the selects around it.</summary>
internal sealed record Scope(Translation Translation, SelectBuilder Select)
{
    public SqlValues Values => Translation.Values;

    public Predicates Predicates => Values.Predicates;

    public Dialect Dialect => Values.Dialect;

    public Scope In(SelectBuilder select) => new(Translation, select);

    /// <summary>Binds an expression as far as SQL can take it. What is left is client code around shapes.</summary>
    public Expression Bind(Expression expression) => new ValueBinder(this).Visit(expression);

    /// <summary>Binds a sequence as a new select nested in this one.</summary>
    public Scope Sequence(Expression sequence) => In(SequenceBinder.Bind(this, sequence));

    /// <summary>Binds a lambda over the current row.</summary>
    public Expression Apply(LambdaExpression lambda) => Bind(lambda.Apply(Select.Shape));

    public SqlExpr Sql(Expression bound, SqlType? like = null) => Values.ToSql(bound, like) ?? throw Refusal.OfClientCode(bound);

    public SqlExpr Condition(Expression bound) => Conditions.From(this, bound) ?? throw Refusal.OfClientCode(bound);

    public ScalarShape Truth(SqlExpr condition) => new(condition with { Type = Predicates.Bool }, typeof(bool));

    public SqlLiteral Literal<T>(T value) => new(value, Dialect.TypeOf<T>());
}
