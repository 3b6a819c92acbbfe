using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.Json;
using Npgsql;
using Rowan.Core.Sql;
using Rowan.Core.Values;
using Rowan.PostgreSql.Values;

namespace Rowan.PostgreSql.Functions;

/// <summary>The result of decimal arithmetic. The server keeps every digit of a product; C# rounds to those that fit, and so does reading this.</summary>
internal sealed class ComputedDecimal() : PostgresType<decimal>(Wire.Numeric)
{
    public static SqlType Type { get; } = new(new ComputedDecimal());

    public override SqlExpr AsRead(SqlExpr value) => NumberOperations.Rounded(value);

    protected override decimal Read(NpgsqlDataReader reader, int ordinal) =>
        WideNumeric.TryRead(reader, ordinal, out var value) ? value : Rounded(WideNumeric.Text(reader, ordinal));

    protected override decimal FromJson(JsonElement element) => Rounded(JsonMarshal.GetRawUtf8Value(element).Trim((byte)'"'));

    private static decimal Rounded(ReadOnlySpan<byte> text) => decimal.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture);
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
