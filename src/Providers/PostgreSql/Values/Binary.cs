using System.Buffers.Binary;
using System.Globalization;
using System.Text;

namespace Rowan.PostgreSql.Values;

/// <summary>The binary forms of numerics and timestamps, for where Npgsql does not read them.</summary>
internal static class Binary
{
    private const int Positive = 0, Negative = 0x4000, NaN = 0xC000, Infinity = 0xD000, NegativeInfinity = 0xF000;
    private const int MostDecimals = 28;
    private static readonly long Epoch = new DateTime(2000, 1, 1).Ticks;

    public static decimal Numeric(ReadOnlySpan<byte> bytes)
    {
        var (count, weight, sign, scale) = NumericHeader(bytes);
        if (sign is not (Positive or Negative)) throw new OverflowException("The number is not finite.");

        UInt128 digits = 0;
        for (var i = 0; i < count; i++) digits = checked(digits * 10_000 + Digit(bytes, i));
        var exponent = (weight + 1 - count) * 4 + scale;
        for (; exponent > 0; exponent--) digits = checked(digits * 10);
        for (; exponent < 0; exponent++) digits /= 10;
        return scale > MostDecimals || digits >> 96 != 0
            ? throw new OverflowException("The number has more digits than a decimal holds.")
            : new((int)digits, (int)(digits >> 32), (int)(digits >> 64), sign == Negative, (byte)scale);
    }

    /// <summary>Any numeric as text, however many digits it has.</summary>
    public static string NumericText(ReadOnlySpan<byte> bytes)
    {
        var (count, weight, sign, _) = NumericHeader(bytes);
        if (sign is NaN or Infinity or NegativeInfinity) return sign == NaN ? "NaN" : sign == Infinity ? "Infinity" : "-Infinity";

        var text = new StringBuilder(sign == Negative ? "-0" : "0");
        for (var i = 0; i < count; i++) text.Append(CultureInfo.InvariantCulture, $"{Digit(bytes, i):D4}");
        return text.Append(CultureInfo.InvariantCulture, $"e{(weight + 1 - count) * 4}").ToString();
    }

    /// <summary>Microseconds from the year 2000. The least and greatest numbers are the infinities.</summary>
    public static DateTime Timestamp(ReadOnlySpan<byte> bytes) => BinaryPrimitives.ReadInt64BigEndian(bytes) switch
    {
        long.MinValue => DateTime.MinValue,
        long.MaxValue => DateTime.MaxValue,
        var microseconds => checked(Epoch + microseconds * TimeSpan.TicksPerMicrosecond) is >= 0 and var ticks && ticks <= DateTime.MaxValue.Ticks
            ? new(ticks)
            : throw new OverflowException("The date lies outside the years 1 to 9999."),
    };

    /// <summary>The header is followed by so many digits in base 10,000.</summary>
    private static (int Count, int Weight, int Sign, int Scale) NumericHeader(ReadOnlySpan<byte> bytes) =>
        (Word(bytes, 0), (short)Word(bytes, 1), Word(bytes, 2), Word(bytes, 3));

    private static ushort Digit(ReadOnlySpan<byte> bytes, int index) => Word(bytes, 4 + index);

    private static ushort Word(ReadOnlySpan<byte> bytes, int index) => BinaryPrimitives.ReadUInt16BigEndian(bytes[(index * sizeof(short))..]);
}
