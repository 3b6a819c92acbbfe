using Rowan.Core.Sql;

namespace Rowan.Linq.Binding.Functions;

/// <summary>The members of <see cref="Math"/> and <see cref="MathF"/>, and their twins on the numeric types.</summary>
internal static class MathMembers
{
    public static SqlExpr? Translate(MemberUse use)
    {
        var sql = use.Sql;
        if (use.HasInstance || use.Operands.Count == 0 || use[0] is not { } x || !Casts.IsNumber(x.Type.ClrType)) return null;
        return (use.Name, use.Operands.Count) switch
        {
            ("Abs" or "Sign" or "Floor" or "Ceiling" or "Truncate" or "Negate", 1) => Namesake(use),
            ("Sqrt" or "Cbrt" or "Exp" or "Log" or "Log10", 1) => Namesake(use),
            ("Log2", 1) when IntegerRange.Of(use.Type) is null => Namesake(use),
            ("Sin" or "Cos" or "Tan" or "Asin" or "Acos" or "Atan", 1) => Namesake(use),
            ("Sinh" or "Cosh" or "Tanh" or "Asinh" or "Acosh" or "Atanh", 1) => Namesake(use),
            ("Min" or "Max" or "Pow" or "Atan2", 2) => Namesake(use),
            ("Add" or "Subtract" or "Multiply" or "Divide" or "Remainder", 2) => Namesake(use),
            ("Log", 2) => use.Apply(Operation.Divide, use.Apply(Operation.Log, x), use.Apply(Operation.Log, use[1])),
            ("Clamp", 3) => use.Apply(Operation.Min, use.Apply(Operation.Max, x, use[1]), use[2]),
            ("Round", _) => Round(use, x),
            ("DegreesToRadians", 1) => use.Apply(Operation.Divide, use.Apply(Operation.Multiply, x, Real(use, Math.PI)), Real(use, 180)),
            ("RadiansToDegrees", 1) => use.Apply(Operation.Divide, use.Apply(Operation.Multiply, x, Real(use, 180)), Real(use, Math.PI)),
            ("new", 1) => sql.To(use.Type, x),
            (['T', 'o', .. var target], 1) when use.Owner == typeof(decimal) && target == use.Type.Name => sql.To(use.Type, x),
            _ => null,
        };
    }

    /// <summary>To the nearest whole number, and a half to the even one.</summary>
    public static SqlExpr? Round(Calculator sql, SqlExpr? value) =>
        sql.Apply(Operation.Round, value, sql.Literal(0), sql.Literal((int)MidpointRounding.ToEven));

    private static SqlExpr? Namesake(MemberUse use) => use.Is(Enum.Parse<Operation>(use.Name));

    private static SqlLiteral Real(MemberUse use, double value) => use.Type == typeof(float) ? use.Sql.Literal((float)value) : use.Sql.Literal(value);

    private static SqlExpr? Round(MemberUse use, SqlExpr value)
    {
        var mode = MidpointRounding.ToEven;
        if (use.Operands[^1].Type == typeof(MidpointRounding) && !(use.TryFix(use.Operands.Count - 1, out mode) && Enum.IsDefined(mode))) return null;
        var digits = use.Operands.Count > 1 && use.Operands[1].Type == typeof(int) ? use[1] : use.Sql.Literal(0);
        return use.Apply(Operation.Round, value, digits, use.Sql.Literal((int)mode));
    }
}
