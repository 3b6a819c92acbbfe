using System.Buffers.Binary;

namespace Rowan.PostgreSql.Values;

/// <summary>The binary forms of numerics and timestamps, in which <see cref="ColumnArrays"/> holds them.</summary>
internal static class Binary
{
    private const int Positive = 0, Negative = 0x4000, MostDecimals = 28;
    private static readonly long Epoch = new DateTime(2000, 1, 1).Ticks;

    /// <summary>A count, a weight, a sign and a scale, and then digits in base 10,000.</summary>
    public static decimal Numeric(ReadOnlySpan<byte> bytes)
    {
        var (count, weight, sign, scale) = (Word(bytes, 0), Word(bytes, 1), Word(bytes, 2), Word(bytes, 3));
        if (sign is not (Positive or Negative)) throw new OverflowException("The number is not finite.");

        UInt128 digits = 0;
        for (var i = 0; i < count; i++) digits = checked(digits * 10_000 + (ushort)Word(bytes, 4 + i));
        var exponent = (weight + 1 - count) * 4 + scale;
        for (; exponent > 0; exponent--) digits = checked(digits * 10);
        for (; exponent < 0; exponent++) digits /= 10;
        return scale > MostDecimals || digits >> 96 != 0
            ? throw new OverflowException("The number has more digits than a decimal holds.")
            : new((int)digits, (int)(digits >> 32), (int)(digits >> 64), sign == Negative, (byte)scale);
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

    private static short Word(ReadOnlySpan<byte> bytes, int index) => BinaryPrimitives.ReadInt16BigEndian(bytes[(index * sizeof(short))..]);
}
