using Rowan.Core.Sql;
using Rowan.Core.Values;
using Rowan.Linq.Binding.Logic;

namespace Rowan.Linq.Binding.Functions;

/// <summary><c>Compare</c>, <c>CompareTo</c> and <c>CompareOrdinal</c>, as -1, 0 or 1. A null is less than any value.</summary>
internal static class ThreeWayComparison
{
    public static SqlExpr? Translate(MemberUse use)
    {
        if (Operands(use) is not var (left, right) || left.Type.ClrType != right.Type.ClrType) return null;
        var (sql, p) = (use.Sql, use.Sql.Predicates);

        // The small integers answer with their difference.
        if (left.Type.ClrType == typeof(char) || IntegerRange.Of(left.Type.ClrType)?.Bits < 32)
        {
            return sql.Apply(Operation.Subtract, sql.To<int>(left), sql.To<int>(right));
        }

        var leftIsNull = use.HasInstance ? p.Constant(false) : p.IsNull(left);
        var less = p.Or(p.Compare(Comparison.Less, left, right), p.And(leftIsNull, p.IsNotNull(right)));
        var same = use.HasInstance ? p.Compare(Comparison.Equal, left, right) : p.Equal(left, right);
        var greater = p.Or(p.Compare(Comparison.Greater, left, right), p.And(p.IsNull(right), p.IsNotNull(left)));
        Nodes<SqlWhen> signs = [new(less, sql.Literal(-1)), new(same, sql.Literal(0)), new(greater, sql.Literal(1))];
        return new SqlCase(signs, null) { IsNullable = use.HasInstance && left.IsNullable };
    }

    /// <summary>Turns <c>Compare(a, b) &gt; 0</c> back into <c>a &gt; b</c>, which an index can serve. Any other condition stays as it is.</summary>
    public static SqlExpr Simplify(SqlExpr condition, Predicates predicates)
    {
        if (condition is not SqlComparison comparison) return condition;
        if (comparison.Left is SqlLiteral) comparison = comparison.Mirrored();
        if (comparison is not { Left: SqlCase { Else: null } sign, Right: SqlLiteral { Value: int number } }) return condition;
        if (!sign.Cases.Select(when => (when.Result as SqlLiteral)?.Value).SequenceEqual([-1, 0, 1])) return condition;

        var tests = sign.Cases.Where((_, i) => comparison.Operator switch
        {
            Comparison.Less => i - 1 < number,
            Comparison.LessOrEqual => i - 1 <= number,
            Comparison.Greater => i - 1 > number,
            Comparison.GreaterOrEqual => i - 1 >= number,
            _ => i - 1 == number,
        }).Select(when => when.Test).ToList();

        var either = tests switch
        {
            [SqlComparison { Operator: Comparison.Less } less, SqlComparison { Operator: Comparison.Equal }] =>
                less with { Operator = Comparison.LessOrEqual },
            [SqlComparison { Operator: Comparison.Equal }, SqlComparison { Operator: Comparison.Greater } greater] =>
                greater with { Operator = Comparison.GreaterOrEqual },
            _ => predicates.Or(tests),
        };
        return comparison.Operator is Comparison.NotEqual or Comparison.Distinct ? predicates.Not(either) : either;
    }

    private static (SqlExpr, SqlExpr)? Operands(MemberUse use)
    {
        if (use.Owner != typeof(string))
        {
            return use.Operands.Count == 2 && (use[0], use.Sql.Operand(Calculator.Unboxed(use.Operands[1]))) is ({ } first, { } second)
                ? (first, second)
                : null;
        }

        if (use.Signature is not ("CompareTo(string)" or "CompareOrdinal(string, string)" or "Compare(string, string)"
            or "Compare(string, string, bool)" or "Compare(string, string, StringComparison)"))
        {
            return null;
        }

        if (StringMembers.Compared(use) is not var (left, right)) return null;

        var isOrdinal = use.Name == "CompareOrdinal"
            || (use.Operands.Count == 3 && use.TryFix(2, out StringComparison comparison) && comparison >= StringComparison.Ordinal);
        if (!isOrdinal) return (left, right);
        return (use.Sql.Apply(Operation.OrdinalKey, left), use.Sql.Apply(Operation.OrdinalKey, right)) is ({ } leftKey, { } rightKey)
            ? (leftKey, rightKey)
            : null;
    }
}
