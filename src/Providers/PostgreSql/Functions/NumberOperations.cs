using System.Globalization;
using Rowan.Core.Sql;

namespace Rowan.PostgreSql.Functions;

/// <summary>Arithmetic and <see cref="Math"/> on integers, floats and decimals.</summary>
internal static class NumberOperations
{
    /// <summary>
    /// Rounds a numeric to the digits that a decimal holds. The factor is 10^29 / 2^96, so that the length counts
    /// the places that the whole part takes from the 96 bits.
    /// </summary>
    private const string ToDecimalDigits = "trim_scale(round({0}, 29 - length(CAST(trunc(abs({0}) * 1.262177448353618888658765704) AS text))))";

    public static SqlExpr? Compute(OperationCall call) => call.Operation switch
    {
        Operation.Add => InRange(call, call.As("{0} + {1}", Precedence.Additive)),
        Operation.Subtract => InRange(call, call.As("{0} - {1}", Precedence.Additive)),
        Operation.Multiply => InRange(call, call.As("{0} * {1}", Precedence.Multiplicative)),
        Operation.Divide when call.On == typeof(decimal) => Quotient(call.Operands[0], call.Operands[1], call.Result),
        Operation.Divide when call.On == typeof(ulong) => call.As("div({0}, {1})"),
        Operation.Divide => call.As("{0} / {1}", Precedence.Multiplicative),
        Operation.Remainder when call.On == typeof(double) || call.On == typeof(float) => Real(call, FloatRemainder(call)),
        Operation.Remainder => call.As("{0} % {1}", Precedence.Multiplicative),
        Operation.Negate => call.As("-{0}", Precedence.Unary),

        Operation.And => call.As("{0} & {1}", Precedence.Other),
        Operation.Or => call.As("{0} | {1}", Precedence.Other),
        Operation.Xor => call.As("{0} # {1}", Precedence.Other),
        Operation.Complement => call.As("~{0}", Precedence.Other),
        Operation.ShiftLeft => call.As("{0} << {1}", Precedence.Other),
        Operation.ShiftRight => call.As("{0} >> {1}", Precedence.Other),

        Operation.Abs => InRange(call, call.As("abs({0})")),
        Operation.Sign => call.As("CAST(sign({0}) AS integer)"),
        Operation.Min => Either(call, "least", "<"),
        Operation.Max => Either(call, "greatest", ">"),
        Operation.Floor => Real(call, call.As("floor({0})")),
        Operation.Ceiling => Real(call, call.As("ceil({0})")),
        Operation.Truncate => Real(call, call.As("trunc({0})")),
        Operation.Round when call.On == typeof(decimal) => RoundDecimal(call, (MidpointRounding)call.Literal(2)!),
        Operation.Round => RoundFloat(call, (MidpointRounding)call.Literal(2)!),

        Operation.Pow => Real(call, call.As("power({0}, {1})")),
        Operation.Atan2 => Real(call, call.As("atan2({0}, {1})")),
        Operation.Log => Real(call, call.As("ln({0})")),
        Operation.Log2 => Templates.Cast(call.As("log(2, CAST(CAST(CAST({0} AS double precision) AS text) AS numeric))"), call.Result),
        >= Operation.Sqrt and <= Operation.Atanh => Real(call, call.As($"{call.Operation.ToString().ToLowerInvariant()}({{0}})")),
        _ => null,
    };

    /// <summary>The server stops a quotient at 16 digits unless an operand has more places.</summary>
    public static SqlExpr Quotient(SqlExpr dividend, SqlExpr divisor, SqlType type) =>
        SqlTemplate.Strict("round({0}, 32) / {1}", [dividend, divisor], type, Precedence.Multiplicative).Then(ToDecimalDigits);

    /// <summary>A numeric with no more digits than a decimal holds.</summary>
    public static SqlExpr Rounded(SqlExpr value) => IsRounded(value) ? value : value.Then(ToDecimalDigits);

    /// <summary>The server checks the range of its own integers only, and lets a numeric grow past a decimal's digits.</summary>
    private static SqlExpr InRange(OperationCall call, SqlExpr result) =>
        call.On != typeof(decimal) ? NumberConversions.Checked(result) : call.Operands.Any(IsRounded) ? result.Then(ToDecimalDigits) : result;

    private static bool IsRounded(SqlExpr value) => value is SqlTemplate { Format: var format } && format.Contains("trim_scale(", StringComparison.Ordinal);

    /// <summary>The server's functions give a double for a real.</summary>
    private static SqlExpr Real(OperationCall call, SqlExpr result) => call.On == typeof(float) ? Templates.Cast(result, call.Result) : result;

    /// <summary><c>least</c> and <c>greatest</c> pass over a null.</summary>
    private static SqlTemplate Either(OperationCall call, string function, string comparison) => call.Operands.Any(o => o.IsNullable)
        ? call.Reusing($"CASE {{0}} {comparison} {{1}} WHEN TRUE THEN {{0}} WHEN FALSE THEN {{1}} END")
        : call.As($"{function}({{0}}, {{1}})");

    /// <summary>
    /// There is no <c>%</c> for floats. Scaled by a power of two both are whole, and pass into a numeric exactly, the dividend in two
    /// halves.
    /// </summary>
    private static SqlTemplate FloatRemainder(OperationCall call)
    {
        const string High = "trunc({0} * {2} / 2 ^ 52)";
        const string Dividend = $"CAST({High} AS bigint) * 4503599627370496.0 + CAST({{0}} * {{2}} - {High} * 2 ^ 52 AS bigint)";
        var scale = call.Operands[1].Then("2 ^ (54 - floor(ln(abs({0})) / ln(2)))", Precedence.Multiplicative);
        return Templates.Reusing(
            $"CASE WHEN abs({{0}}) < abs({{1}}) THEN {{0}} ELSE CAST(({Dividend}) % CAST({{1}} * {{2}} AS bigint) AS double precision) / {{2}} END", [.. call.Operands, scale], call.Result);
    }

    /// <summary>The server rounds a numeric's half away from zero.</summary>
    private static SqlTemplate RoundDecimal(OperationCall call, MidpointRounding mode)
    {
        string Ten(string sign) => call.Literal(1) is int digits and >= 0
            ? string.Create(CultureInfo.InvariantCulture, $"1e{sign}{digits}")
            : $"CAST('1e{sign}' || {{1}} AS numeric)";

        var rounded = mode switch
        {
            MidpointRounding.ToEven => $"CASE WHEN abs({{0}} * {Ten("")}) % 2 = 0.5 THEN trunc({{0}}, {{1}}) ELSE round({{0}}, {{1}}) END",
            MidpointRounding.AwayFromZero => "round({0}, {1})",
            MidpointRounding.ToZero => "trunc({0}, {1})",
            _ => $"({(mode == MidpointRounding.ToPositiveInfinity ? "ceil" : "floor")}({{0}} * {Ten("")}) * {Ten("-")})",
        };
        return Templates.Reusing(rounded, [call.Operands[0], call.Operands[1]], call.Result);
    }

    /// <summary>As .NET does it: scale, round and scale back, unless the number is too large to have a fraction.</summary>
    private static SqlExpr RoundFloat(OperationCall call, MidpointRounding mode)
    {
        var (type, value) = (call.Result.Store.Name, call.Operands[0]);
        SqlExpr Whole(SqlExpr number) => Real(call, number.Then(mode switch
        {
            MidpointRounding.ToEven => "round({0})",
            MidpointRounding.AwayFromZero => "trunc({0} + sign({0}) * 0.49999999999999994)",
            MidpointRounding.ToZero => "trunc({0})",
            MidpointRounding.ToPositiveInfinity => "ceil({0})",
            _ => "floor({0})",
        }));
        if (call.Literal(1) is 0) return Whole(value);

        var power = SqlTemplate.Strict($"CAST(10 ^ {{0}} AS {type})", [call.Operands[1]], call.Result);
        var scaled = Whole(SqlTemplate.Strict("{0} * {1}", [value, power], call.Result, Precedence.Multiplicative));
        return Templates.Reusing(
            $"CASE WHEN abs({{0}}) < {(call.On == typeof(float) ? "1e8" : "1e16")} THEN {{1}} / {{2}} ELSE {{0}} END",
            [value, scaled, power],
            call.Result);
    }
}
