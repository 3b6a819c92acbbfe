using Rowan.Core.Sql;

namespace Rowan.Core.Values;

/// <summary>
/// The parts from which a store type builds a comparison that is both exact and indexed: an exact test over
/// converted values, and beside it a looser test of the bare column that every match passes.
/// </summary>
internal static class Comparisons
{
    public static bool IsGiven(this SqlExpr value) => value is SqlParameter or SqlLiteral;

    /// <summary>The same parameter or constant, sent in another form.</summary>
    public static SqlExpr SentAs(this SqlExpr given, StoreType form) => given with { Type = given.Type with { Store = form } };

    /// <summary>A function or cast of one value that keeps its type.</summary>
    public static SqlTemplate Wrap(this SqlExpr value, string format, Precedence precedence = Precedence.Primary) =>
        SqlTemplate.Strict(format, [value], value.Type, precedence);

    public static SqlComparison Mirrored(this SqlComparison comparison) => new(comparison.Operator switch
    {
        Comparison.Less => Comparison.Greater,
        Comparison.LessOrEqual => Comparison.GreaterOrEqual,
        Comparison.Greater => Comparison.Less,
        Comparison.GreaterOrEqual => Comparison.LessOrEqual,
        var symmetric => symmetric,
    }, comparison.Right, comparison.Left, comparison.Type);

    /// <summary>What a match implies for a rounded right side: <c>=</c>, <c>&lt;=</c>, <c>&gt;=</c>, or nothing.</summary>
    public static SqlComparison? Loosened(this SqlComparison comparison) => comparison.Operator switch
    {
        Comparison.Equal or Comparison.NotDistinct => new(Comparison.Equal, comparison.Left, comparison.Right, comparison.Type),
        Comparison.Less or Comparison.LessOrEqual => comparison with { Operator = Comparison.LessOrEqual },
        Comparison.Greater or Comparison.GreaterOrEqual => comparison with { Operator = Comparison.GreaterOrEqual },
        _ => null,
    };

    /// <summary>A loose test that also lets two nulls pass where the comparison does.</summary>
    public static SqlExpr OrBothNull(this SqlExpr test, SqlComparison comparison) =>
        comparison is { Operator: Comparison.NotDistinct, Left.IsNullable: true, Right.IsNullable: true }
        ? test.Or(new SqlIs(comparison.Left, Truth.Null, false, test.Type).And(new SqlIs(comparison.Right, Truth.Null, false, test.Type)))
        : test;

    public static SqlExpr And(this SqlExpr first, SqlExpr? second) =>
        second is null ? first : new SqlLogic(true, [.. Operands(first, true), .. Operands(second, true)]);

    public static SqlExpr Or(this SqlExpr first, SqlExpr second) => new SqlLogic(false, [.. Operands(first, false), .. Operands(second, false)]);

    private static Nodes<SqlExpr> Operands(SqlExpr test, bool isAnd) => test is SqlLogic logic && logic.IsAnd == isAnd ? logic.Operands : [test];
}
