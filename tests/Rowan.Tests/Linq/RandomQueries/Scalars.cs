using System.Linq.Expressions;
using static System.Linq.Expressions.Expression;

namespace Rowan.Tests.Linq.RandomQueries;

/// <summary>Random values and conditions over the rows in scope. None of them can throw in C#.</summary>
internal sealed record Scalars(Dice Dice, ParameterExpression Shop, IReadOnlyList<Expression> Rows, int Nesting)
{
    private static readonly ExpressionType[] Comparisons =
        [ExpressionType.Equal, ExpressionType.NotEqual, ExpressionType.LessThan, ExpressionType.LessThanOrEqual, ExpressionType.GreaterThan, ExpressionType.GreaterThanOrEqual];

    public Scalars With(params Expression[] rows) => this with { Rows = [.. Rows, .. rows] };

    public Expression Any(int depth = 2) => depth == 0 || !Dice.OneIn(3) ? Member() : Dice.Pick<Func<int, Expression>>(Integer, Integer, Text, Money, Condition)(depth);

    public Expression Condition(int depth = 2) => Dice.Between(depth == 0 ? 6 : 0, 13) switch
    {
        0 => AndAlso(Condition(depth - 1), Condition(depth - 1)),
        1 => OrElse(Condition(depth - 1), Condition(depth - 1)),
        2 or 3 => Not(Condition(depth - 1)),
        4 or 5 when Nesting < 2 => Subquery().Test(),
        6 => Call(Member(typeof(string)), Dice.Pick("Contains", "StartsWith", "EndsWith"), null, Dice.Value(typeof(string), mayBeNull: false)),
        7 => InList(Any(depth)),
        8 => Equal(Member(typeof(bool)).OrNull(), Dice.Value(typeof(bool?))),
        _ => Compare(Any(depth)),
    };

    public Expression Integer(int depth = 1) => Dice.Between(depth == 0 ? 7 : 0, 10) switch
    {
        0 => Alike(Integer(depth - 1), Integer(depth - 1), Dice.Pick<Func<Expression, Expression, Expression>>(Add, Subtract)),
        1 => Alike(Integer(depth - 1), Dice.Hold(Dice.Pick(2, 3, -2), typeof(int)), Dice.Pick<Func<Expression, Expression, Expression>>(Multiply, Divide, Modulo)),
        2 => Coalesce(Integer(depth - 1).OrNull(), Dice.Value(typeof(int))),
        3 => Alike(Integer(depth - 1), Dice.Value(typeof(int)), (a, b) => Expression.Condition(Condition(depth - 1), a, b)),
        4 => Property(Member(typeof(string)), nameof(string.Length)).OrNull(),
        5 or 6 when Nesting < 2 => Subquery().Number(),
        _ => Member(typeof(int)),
    };

    public Expression Money(int depth = 1) => depth == 0 || Dice.OneIn(2)
        ? Member(typeof(decimal))
        : Alike(Member(typeof(decimal)), Dice.Value(typeof(decimal)), Dice.Pick<Func<Expression, Expression, Expression>>(Add, Subtract, Multiply));

    /// <summary>A member of the given type or of its nullable form, or a value where the rows have none.</summary>
    public Expression Member(Type type) =>
        Shapes.Scalars(Row()).Where(s => s.Type.Plain() == type.Plain()).ToList() is [_, ..] members ? Near(members) : Dice.Value(type, mayBeNull: false);

    /// <summary>An integer to join on: mostly a key, so that many rows find a partner.</summary>
    public Expression Key() => (Shapes.Scalars(Rows[^1]).Where(s => s.ToString().Contains("Id")).ToList() is [_, ..] keys && !Dice.OneIn(6) ? Near(keys) : Member(typeof(int))).OrNull();

    public Query Subquery() => Query.Start(this with { Nesting = Nesting + 1 }).Extend(Dice.Between(0, 2));

    private Expression Text(int depth) => Dice.Between(depth == 0 ? 3 : 0, 3) switch
    {
        0 => Add(Text(depth - 1), Text(depth - 1), typeof(string).GetMethod(nameof(string.Concat), [typeof(string), typeof(string)])),
        1 => Coalesce(Text(depth - 1), Dice.Value(typeof(string))),
        2 => Expression.Condition(Condition(depth - 1), Text(depth - 1), Dice.Value(typeof(string))),
        _ => Member(typeof(string)),
    };

    private Expression Member() => Near([.. Shapes.Scalars(Row())]);

    private Expression Row() => Dice.OneIn(4) ? Dice.Pick(Rows) : Rows[^1];

    /// <summary>Prefers a row's own members to the many that lie behind its navigations.</summary>
    private Expression Near(List<Expression> members) => Enumerable.Range(0, 3).Select(_ => Dice.Pick(members)).MinBy(m => m.ToString().Count(c => c == '.'))!;

    private MethodCallExpression InList(Expression value) => Call(typeof(Enumerable), nameof(Enumerable.Contains), [value.Type], Dice.List(value.Type), value);

    private Expression Compare(Expression left)
    {
        var type = left.Type.Plain();
        var comparison = Dice.Pick(type == typeof(string) || type == typeof(bool) ? Comparisons[..2] : Comparisons);
        return Alike(left, Dice.OneIn(3) ? Member(type) : Dice.Value(left.Type), (a, b) => MakeBinary(comparison, AsNumber(a), AsNumber(b)));

        static Expression AsNumber(Expression e) => !e.Type.Plain().IsEnum ? e : e.As(e.Type.IsEnum ? typeof(int) : typeof(int?));
    }

    private static Expression Alike(Expression a, Expression b, Func<Expression, Expression, Expression> combine) =>
        a.Type == b.Type ? combine(a, b) : combine(a.OrNull(), b.OrNull());
}
