namespace Rowan.Core.Sql;

/// <summary>
/// Builds conditions with C#'s two-valued logic. A condition that comes out NULL stands for false, which is how
/// WHERE and ON already read it, so only a negation or a use as a value needs more SQL.
/// </summary>
internal sealed class Predicates(Dialect dialect)
{
    public SqlType Bool { get; } = dialect.TypeOf<bool>();

    public SqlLiteral Constant(bool value) => new(value, Bool);

    public SqlExpr And(params IEnumerable<SqlExpr?> operands) => Combine(isAnd: true, operands);

    public SqlExpr Or(params IEnumerable<SqlExpr?> operands) => Combine(isAnd: false, operands);

    public SqlExpr IsNull(SqlExpr value) => value switch
    {
        SqlLiteral { Value: null } => Constant(true),
        { IsNullable: false } => Constant(false),
        _ => new SqlIs(value, Truth.Null, Negated: false, Bool),
    };

    public SqlExpr IsNotNull(SqlExpr value) => Not(IsNull(value));

    /// <summary>A condition as a value that is never null.</summary>
    public SqlExpr AsValue(SqlExpr condition) => condition.IsNullable ? new SqlIs(condition, Truth.True, Negated: false, Bool) : condition;

    public SqlExpr Not(SqlExpr condition) => condition switch
    {
        SqlLiteral literal => Constant(literal.Value is not true),
        SqlIs test => test with { Negated = !test.Negated },
        SqlNot { IsNullable: false } not => not.Operand,
        SqlComparison { Operator: Comparison.Equal, IsNullable: true } c when !(c.Left.IsNullable && c.Right.IsNullable) =>
            new SqlComparison(Comparison.Distinct, c.Left, c.Right, Bool),
        SqlComparison { Operator: Comparison.Equal or Comparison.NotEqual or >= Comparison.NotDistinct, IsNullable: false } c =>
            c with { Operator = Opposite(c.Operator) },
        { IsNullable: true } => new SqlIs(condition, Truth.True, Negated: true, Bool),
        _ => new SqlNot(condition),
    };

    /// <summary>C#'s <c>==</c>: two nulls are equal.</summary>
    public SqlExpr Equal(SqlExpr left, SqlExpr right) => (left, right) switch
    {
        (SqlLiteral { Value: null }, _) => IsNull(right),
        (_, SqlLiteral { Value: null }) => IsNull(left),
        _ => new SqlComparison(left.IsNullable && right.IsNullable ? Comparison.NotDistinct : Comparison.Equal, Bare(left), Bare(right), Bool),
    };

    /// <summary>SQL's own comparison, which is C#'s for <c>&lt;</c> and for join keys: a null matches nothing.</summary>
    public SqlExpr Compare(Comparison comparison, SqlExpr left, SqlExpr right) =>
        left is SqlLiteral { Value: null } || right is SqlLiteral { Value: null }
            ? Constant(false)
            : new SqlComparison(comparison, Bare(left), Bare(right), Bool);

    private static SqlExpr Bare(SqlExpr value) => value is SqlTemplate { Widens: true } cast ? Bare(cast.Arguments[0]) : value;

    private static Comparison Opposite(Comparison comparison) => comparison switch
    {
        Comparison.Equal => Comparison.NotEqual,
        Comparison.NotEqual => Comparison.Equal,
        Comparison.NotDistinct => Comparison.Distinct,
        _ => Comparison.NotDistinct,
    };

    private SqlExpr Combine(bool isAnd, IEnumerable<SqlExpr?> operands)
    {
        var kept = new List<SqlExpr>();
        foreach (var operand in operands)
        {
            if (operand is SqlLiteral literal)
            {
                if (literal.Value is true != isAnd) return Constant(!isAnd);
            }
            else if (operand is SqlLogic logic && logic.IsAnd == isAnd) kept.AddRange(logic.Operands);
            else if (operand is not null) kept.Add(operand);
        }

        return kept.Count switch { 0 => Constant(isAnd), 1 => kept[0], _ => new SqlLogic(isAnd, [.. kept]) };
    }
}
