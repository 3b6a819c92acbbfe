using System.Buffers.Binary;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using Npgsql;
using Rowan.Core.Sql;
using Rowan.Core.Values;
using Rowan.PostgreSql.Values;

namespace Rowan.PostgreSql.Functions;

/// <summary>The result of decimal arithmetic. The server keeps every digit of a product; C# rounds to those that fit, and so does reading this.</summary>
internal sealed class ComputedDecimal() : PostgresType<decimal>(Wire.Numeric)
{
    private const int Header = 8;
    private const short Negative = 0x4000;

    public static SqlType Type { get; } = new(new ComputedDecimal());

    protected override decimal Read(NpgsqlDataReader reader, int ordinal)
    {
        try
        {
            return reader.GetDecimal(ordinal);
        }
        catch (Exception error) when (error is OverflowException or IndexOutOfRangeException)
        {
            // The driver throws either, by how many digits are too many.
            using var stream = reader.GetStream(ordinal);
            var bytes = new byte[stream.Length];
            stream.ReadExactly(bytes);
            return Rounded(bytes);
        }
    }

    protected override decimal FromJson(JsonElement element) => decimal.Parse(JsonMarshal.GetRawUtf8Value(element).Trim((byte)'"'), NumberStyles.Float, CultureInfo.InvariantCulture);

    /// <summary>A numeric is sent as its count of digits, weight, sign and scale, and then its digits in base 10,000.</summary>
    private static decimal Rounded(byte[] numeric)
    {
        short Word(int at) => BinaryPrimitives.ReadInt16BigEndian(numeric.AsSpan(at));
        var text = new StringBuilder(Word(4) == Negative ? "-0.0" : "0.0");
        for (var at = Header; at < numeric.Length; at += 2) text.Append(CultureInfo.InvariantCulture, $"{Word(at):D4}");
        return decimal.Parse(text.Append(CultureInfo.InvariantCulture, $"e{(4 * Word(2)) + 5}").ToString(), NumberStyles.Float, CultureInfo.InvariantCulture);
    }
}

/// <summary>A char that may be <c>default</c>. The server has no NUL character, so empty text stands for it.</summary>
internal sealed class CharOrDefault() : PostgresType<char>(Wire.Text)
{
    private static readonly StoreType Plain = PostgresTypes.Find(typeof(char), null)!;

    public static SqlType Type { get; } = new(new CharOrDefault());

    public override object ToWire(object value) => Exact.Unbox<char>(value) is var c and not '\0' ? c.ToString() : "";

    public override SqlExpr Comparable(SqlExpr value) => value.IsGiven() ? value.SentAs(this) : Plain.Comparable(value);

    public override SqlExpr Groupable(SqlExpr value) => value;

    protected override char Read(NpgsqlDataReader reader, int ordinal) => reader.GetString(ordinal).FirstOrDefault();

    protected override char FromJson(JsonElement element) => element.GetString()!.FirstOrDefault();
}
