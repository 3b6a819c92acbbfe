using System.Globalization;
using Rowan.Core.Sql;

namespace Rowan.PostgreSql.Functions;

/// <summary>Casts among numbers and chars, and from text.</summary>
internal static class NumberConversions
{
    public static SqlExpr Convert(OperationCall call)
    {
        var (value, from, to) = (call.Operands[0], call.On, call.Result.ClrType);
        if (from == typeof(char)) return call.As("ascii({0})");
        if (to == typeof(char)) return call.As("chr({0})");

        // A cast keeps six digits of a real, where .NET keeps seven.
        if (from == typeof(float) && to == typeof(decimal))
        {
            return call.As("trim_scale(CAST(to_char(CAST({0} AS double precision), '9.999999EEEE') AS numeric))");
        }

        if (IntegerRange.Of(to) is not { } range || IntegerRange.Widens(from, to)) return Templates.Cast(value, call.Result);
        if (call.Operation == Operation.Wrap) return Templates.Cast(Wrap(value, from, range), call.Result);

        var whole = IntegerRange.Of(from) is null ? value.Then("trunc({0})") : value;
        if (to == typeof(ulong) && from != typeof(decimal) && whole != value) whole = whole.Then("CAST({0} AS bigint)");
        return Checked(Templates.Cast(whole, call.Result));
    }

    public static SqlExpr Parse(OperationCall call)
    {
        var to = call.Result.ClrType;
        var hasGroups = to == typeof(decimal) || to == typeof(double) || to == typeof(float);
        return Checked(Templates.Cast(hasGroups ? call.As("replace({0}, ',', '')") : to == typeof(Guid) ? call.As("btrim({0})") : call.Operands[0], call.Result));
    }

    /// <summary>
    /// Fails for an integer that its C# type cannot hold. A type that the server lacks has its range moved onto that of one
    /// which it has, whose cast then does the check.
    /// </summary>
    public static SqlExpr Checked(SqlExpr value)
    {
        var check = Type.GetTypeCode(value.Type.Store.ClrType) switch
        {
            TypeCode.SByte => "CAST({0} * 256 AS smallint) / 256",
            TypeCode.Byte => "CAST(({0} - 128) * 256 AS smallint) / 256 + 128",
            TypeCode.UInt16 => "CAST({0} - 32768 AS smallint) + 32768",
            TypeCode.UInt32 => "CAST({0} - 2147483648 AS integer) + 2147483648",
            TypeCode.UInt64 => "CAST({0} - 9223372036854775808 AS bigint) + 9223372036854775808",
            _ => null,
        };
        return check is null ? value : Templates.Cast(value.Then(check, Precedence.Additive), value.Type);
    }

    private static SqlTemplate Wrap(SqlExpr value, Type from, IntegerRange range)
    {
        var (size, half) = (range.Max - range.Min + 1, -range.Min);
        if (from == typeof(ulong) || range.Bits == 64)
        {
            return value.Then(
                string.Create(CultureInfo.InvariantCulture, $"(CAST({{0}} AS numeric) + {size + half}) % {size} - {half}"), Precedence.Additive);
        }

        return value.Then(string.Create(CultureInfo.InvariantCulture, $"{{0}} & {size - 1}"), Precedence.Other) is var low && range.IsSigned
            ? low.Then(string.Create(CultureInfo.InvariantCulture, $"({{0}} # {half}) - {half}"), Precedence.Additive)
            : low;
    }
}
