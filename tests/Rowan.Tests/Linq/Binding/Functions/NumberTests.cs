using System.Globalization;

namespace Rowan.Tests.Linq.Binding.Functions;

public sealed class NumberTests
{
    private static readonly int[] Ints = [0, 1, -1, 2, -7, 7, 33, 200, 40_000, -40_000, int.MaxValue, int.MinValue];
    private static readonly long[] Longs = [0, -1, 3, -7, 70, 5_000_000_001, -5_000_000_001, 9_007_199_254_740_993, long.MaxValue, long.MinValue];
    private static readonly double[] Doubles = [0, 0.1, 0.5, 1.5, 2.5, -2.5, -0.49999999999999994, 2.675, 7, 12345.678, 1e-7, 1e-5, 1e-4, 1e15, 1.5e16, 1e17, 1234567890123456.7, -3e9];
    private static readonly float[] Floats = [0, 0.1f, 0.15f, 2.5f, -3.5f, 1.2345678f, 1e6f, 1e7f, 16_777_216, 1e8f, 1e9f];
    private static readonly decimal[] Decimals = [0, 0.1m, 0.5m, 2.5m, -2.5m, 3, 2.675m, 2.665m, -0.125m, 9, 80, 1234567.891m];

    [Theory, Engines]
    public Task Int_arithmetic_gives_the_same_number_or_fails_as_checked_code_does(Engine engine) => Grid.Of(Ints, [0, -1, 3, -7, 33, int.MaxValue]).Check(
        engine,
        (a, b) => checked(a + b), (a, b) => checked(a - b), (a, b) => checked(a * b), (a, b) => a / b, (a, b) => b == -1 ? 0 : a % b, (a, b) => checked(-a),
        (a, b) => checked((a / 4) - (b / 4 - (a % 5))), (a, b) => checked(a * b) > 0, (a, b) => (long)a * b, (a, b) => (double)a / 4,
        (a, b) => a & b, (a, b) => a | b, (a, b) => a ^ b, (a, b) => ~a, (a, b) => a << b, (a, b) => a >> b, (a, b) => ~a & (b | 4),
        (a, b) => Math.Abs(a), (a, b) => Math.Sign(a), (a, b) => Math.Min(a, b), (a, b) => int.Max(a, b), (a, b) => Math.Clamp(a, -3, 50), (a, b) => a.CompareTo(b));

    [Theory, Engines]
    public Task Long_arithmetic_never_passes_through_a_double(Engine engine) => Grid.Of(Longs, [0L, 2, -7, long.MaxValue]).Check(
        engine,
        (a, b) => checked(a + b), (a, b) => checked(a - b), (a, b) => checked(a * b), (a, b) => a / b, (a, b) => a % b, (a, b) => checked(-a),
        (a, b) => a & b, (a, b) => a ^ b, (a, b) => ~a, (a, b) => a << (int)b, (a, b) => a >> (int)b);

    [Theory, Engines]
    public async Task Narrow_and_unsigned_integers_keep_to_their_own_range(Engine engine)
    {
        await Grid.Of<short, byte>([0, -5, 30_000, short.MinValue], [0, 200]).Check(engine, (a, b) => a * b, (a, b) => a + a, (a, b) => Math.Abs(a), (a, b) => b.CompareTo(7), (a, b) => a == b);
        await Grid.Of<uint, uint>([0, 7, uint.MaxValue], [0, 2, 4_000_000_000]).Check(
            engine, (a, b) => checked(a + b), (a, b) => checked(a - b), (a, b) => a / b, (a, b) => ~a, (a, b) => a << 3, (a, b) => a >> 1, (a, b) => a ^ b, (a, b) => (int)a);
        await Grid.Of<ulong, ulong>([0, 7, long.MaxValue], [0, 2, 9]).Check(engine, (a, b) => checked(a - b), (a, b) => a / b, (a, b) => a % b, (a, b) => a & b, (a, b) => (int)a, (a, b) => (double)a);
    }

    [Theory, Engines]
    public Task An_unchecked_cast_wraps_and_a_checked_one_fails(Engine engine) => Grid.Of(Longs, Ints).Check(
        engine,
        (a, b) => (int)a, (a, b) => (uint)a, (a, b) => (short)a, (a, b) => (byte)b, (a, b) => (sbyte)b, (a, b) => (ushort)b, (a, b) => (uint)b, (a, b) => (ulong)b,
        (a, b) => checked((int)a), (a, b) => checked((uint)a), (a, b) => checked((ulong)a), (a, b) => checked((byte)b), (a, b) => checked((sbyte)b), (a, b) => checked((ushort)b),
        (a, b) => (double)a, (a, b) => (float)b, (a, b) => (decimal)a, (a, b) => Convert.ToInt16(b), (a, b) => Convert.ToBoolean(b), (a, b) => Convert.ToInt32(b > 0));

    [Theory, Engines]
    public Task Doubles_give_the_same_bits(Engine engine) => Grid.Of(Doubles, [0.1, -2.5, 3, 360]).Check(
        engine,
        (a, b) => a + b, (a, b) => a - b, (a, b) => a * b, (a, b) => a / b, (a, b) => a % b, (a, b) => -a, (a, b) => Math.Min(a, b), (a, b) => Math.Abs(a), (a, b) => Math.Sign(a),
        (a, b) => Math.Floor(a), (a, b) => Math.Ceiling(a), (a, b) => Math.Truncate(a), (a, b) => Math.Round(a), (a, b) => Math.Round(a, 2), (a, b) => double.Round(a, 1),
        (a, b) => Math.Round(a, MidpointRounding.AwayFromZero), (a, b) => Math.Round(a, 2, MidpointRounding.AwayFromZero), (a, b) => Math.Round(a, 1, MidpointRounding.ToNegativeInfinity),
        (a, b) => checked((int)a), (a, b) => (long)a, (a, b) => (float)a, (a, b) => (decimal)a, (a, b) => Convert.ToInt32(a), (a, b) => Convert.ToByte(a),
        (a, b) => double.DegreesToRadians(a), (a, b) => double.RadiansToDegrees(a), (a, b) => Math.Sqrt(a), (a, b) => a.ToString(CultureInfo.InvariantCulture));

    [Theory, Engines]
    public Task Floats_are_rounded_to_a_float_at_every_step(Engine engine) => Grid.Of(Floats, [0.1f, -3]).Check(
        engine,
        (a, b) => a + b, (a, b) => a * b + a, (a, b) => a / b, (a, b) => a % b, (a, b) => (double)a, (a, b) => (decimal)a, (a, b) => (int)a, (a, b) => a * 2.5,
        (a, b) => MathF.Round(a), (a, b) => MathF.Round(a, 1), (a, b) => MathF.Floor(a), (a, b) => MathF.Sqrt(a), (a, b) => MathF.Abs(a), (a, b) => a.ToString(CultureInfo.InvariantCulture));

    [Theory, Engines]
    public async Task The_functions_of_real_numbers_agree(Engine engine)
    {
        await new Grid<double, double>([0, 0.3, -0.7, 1, 8, 536_870_912], [2, 0.5]) { Tolerance = 1e-15 }.Check(
            engine,
            (a, b) => Math.Pow(a, b), (a, b) => Math.Exp(a), (a, b) => Math.Log(a), (a, b) => Math.Log(a, b), (a, b) => Math.Log2(a), (a, b) => Math.Log10(a), (a, b) => Math.Cbrt(a),
            (a, b) => Math.Sin(a), (a, b) => Math.Cos(a), (a, b) => Math.Tan(a), (a, b) => Math.Asin(a), (a, b) => Math.Acos(a), (a, b) => Math.Atan(a), (a, b) => Math.Atan2(a, b),
            (a, b) => Math.Sinh(a), (a, b) => Math.Cosh(a), (a, b) => Math.Tanh(a), (a, b) => Math.Asinh(a), (a, b) => Math.Acosh(a), (a, b) => double.Atanh(a));
        await new Grid<float, float>([0.3f, 8], [2]) { Tolerance = 2e-7 }.Check(engine, (a, b) => MathF.Pow(a, b), (a, b) => MathF.Log(a), (a, b) => MathF.Sin(a), (a, b) => MathF.Log2(a));
    }

    [Theory, Engines("text"), Engines("real"), Engines("numeric")]
    public Task Decimals_are_exact_whatever_the_column(Engine engine, string column) =>
        new Grid<decimal, decimal>(Decimals, [0, 0.1m, -3, 7]) { Column = engine == Engine.PostgreSql ? column switch { "text" => "numeric", "real" => "float8", _ => "numeric(12,3)" } : column }.Check(
            engine,
            (a, b) => a + b, (a, b) => a - b, (a, b) => a * b, (a, b) => a / b, (a, b) => a % b, (a, b) => -a, (a, b) => a / b * b == a, (a, b) => a + 0.2m == 0.3m, (a, b) => Math.Max(a, b),
            (a, b) => Math.Round(a), (a, b) => Math.Round(a, 2), (a, b) => decimal.Round(a, 2, MidpointRounding.AwayFromZero), (a, b) => Math.Round(a, 1, MidpointRounding.ToPositiveInfinity),
            (a, b) => Math.Floor(a), (a, b) => decimal.Ceiling(a), (a, b) => Math.Truncate(a), (a, b) => Math.Abs(a), (a, b) => Math.Sign(a),
            (a, b) => (int)a, (a, b) => (byte)a, (a, b) => (double)a, (a, b) => Convert.ToInt32(a), (a, b) => decimal.ToInt64(a), (a, b) => a.CompareTo(b));

    [Theory, Engines]
    public Task A_decimal_result_is_rounded_to_the_digits_that_fit_or_overflows(Engine engine) =>
        Grid.Of([1.2345678901234567890123456789m, -98765432109876.54321098765m, decimal.MaxValue], [1.000000000000000000007m, 3, 70]).Check(engine, (a, b) => a * b, (a, b) => a / b);

    [Theory, Engines]
    public async Task A_column_of_another_type_is_computed_on_as_its_member(Engine engine)
    {
        await new Grid<int, int>([7, -7, 30_000], [2]) { Column = engine.Pick("real", "smallint") }.Check(engine, (a, b) => a / b, (a, b) => a * a, (a, b) => a % b, (a, b) => "n" + a);
        await new Grid<int, int>([7, -7, 10], [2]) { Column = engine.Pick("text", "numeric") }.Check(engine, (a, b) => a / b, (a, b) => Math.Max(a, b), (a, b) => (long)a > 9);
        await new Grid<double, double>([7, 2.5], [2]) { Column = "numeric" }.Check(engine, (a, b) => a / b, (a, b) => Math.Round(a));
    }

    [Theory, Engines]
    public Task Numbers_become_text_and_are_parsed_from_it(Engine engine) => Grid.Of(Ints, ["12", " -7 ", "+3", "1.50", "1,000.5"]).Check(
        engine,
        (a, b) => a.ToString(), (a, b) => a.ToString("D4"), (a, b) => $"{a:000}|{a,6}|{a,-6}|{{}}", (a, b) => Convert.ToString(a), (a, b) => (a > 0).ToString(),
        (a, b) => int.Parse(b), (a, b) => Convert.ToInt64(b), (a, b) => decimal.Parse(b, CultureInfo.InvariantCulture), (a, b) => double.Parse(b, CultureInfo.InvariantCulture),
        (a, b) => decimal.Parse(b, CultureInfo.InvariantCulture).ToString(CultureInfo.InvariantCulture), (a, b) => bool.Parse(a > 0 ? "True" : "false"));

    [Theory, Engines]
    public Task Enums_are_cast_named_and_tested_for_flags(Engine engine) => Grid.Of([Level.Low, Level.High, (Level)9], [FileShare.None, FileShare.ReadWrite, FileShare.Write | FileShare.Delete]).Check(
        engine,
        (a, b) => (int)a, (a, b) => a + 1, (a, b) => (Level)(int)b, (a, b) => a.ToString(), (a, b) => "is " + a, (a, b) => a.CompareTo(Level.Medium),
        (a, b) => b.HasFlag(FileShare.Write), (a, b) => ((FileShare)(int)a).HasFlag(b), (a, b) => b & FileShare.Read, (a, b) => (b & ~FileShare.Write) != 0);
}
