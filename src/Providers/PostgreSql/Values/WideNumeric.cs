using System.Text;
using Npgsql;

namespace Rowan.PostgreSql.Values;

/// <summary>Reads a numeric that Npgsql cannot, because it has more digits than a decimal or is not finite.</summary>
internal static class WideNumeric
{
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

    public static byte[] Text(NpgsqlDataReader reader, int ordinal) => Encoding.ASCII.GetBytes(Binary.NumericText(PostgresRow.Bytes(reader, ordinal)));
}
