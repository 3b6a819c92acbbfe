using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using Npgsql;

namespace Rowan.PostgreSql.Values;

/// <summary>Reads a numeric that Npgsql cannot, because it has more digits than a decimal or is not finite.</summary>
internal static class WideNumeric
{
    private const int Negative = 0x4000, NaN = 0xC000, Infinity = 0xD000, NegativeInfinity = 0xF000;

    /// <summary>Npgsql also refuses a number whose excess digits are all zeros, with one of two errors by how many they are.</summary>
    public static bool TryRead(NpgsqlDataReader reader, int ordinal, out decimal value)
    {
        try
        {
            value = reader.GetDecimal(ordinal);
            return true;
        }
        catch (Exception error) when (error is OverflowException or IndexOutOfRangeException)
        {
            value = 0;
            return false;
        }
    }

    /// <summary>Its binary form is a count, a weight, a sign and a scale, and then digits in base 10,000.</summary>
    public static byte[] Text(NpgsqlDataReader reader, int ordinal)
    {
        var bytes = PostgresRow.Bytes(reader, ordinal);
        var (count, weight) = (Word(0), (short)Word(1));
        return Encoding.ASCII.GetBytes(Word(2) switch
        {
            NaN => "NaN",
            Infinity => "Infinity",
            NegativeInfinity => "-Infinity",
            var sign => string.Create(CultureInfo.InvariantCulture,
                $"{(sign == Negative ? "-" : "")}0{string.Concat(Enumerable.Range(4, count).Select(at => Word(at).ToString("D4", CultureInfo.InvariantCulture)))}e{(weight + 1 - count) * 4}"),
        });

        int Word(int at) => BinaryPrimitives.ReadUInt16BigEndian(bytes.AsSpan(at * 2));
    }
}
