using Rowan.Core.Sql;

namespace Rowan.Linq.Binding.Functions;

/// <summary>A string as a sequence of chars, and a <c>byte[]</c> as one of bytes.</summary>
internal static class CharsAndBytes
{
    public static SqlExpr? Translate(MemberUse use)
    {
        var sql = use.Sql;
        if (use.Operands.Count == 0 || Calculator.Unboxed(use.Operands[0]) is not { } source) return null;
        var isText = source.Type == typeof(string);
        if ((!isText && source.Type != typeof(byte[])) || sql.Operand(source) is not { } items) return null;

        var length = sql.Apply<int>(Operation.Length, items);
        return (use.Name, use.Operands.Count) switch
        {
            ("Length" or "LongLength" or "Count" or "LongCount", 1) => sql.To(use.Type, length),
            ("Any", 1) => sql.Compare(length, Comparison.Greater, sql.Literal(0)),
            ("Contains", 2) => use.Apply(Operation.Contains, items, isText ? Formatting.Text(sql, use.Operands[1]) : use[1]),
            ("SequenceEqual", 2) when Calculator.Unboxed(use.Operands[1]) is var other && other.Type == source.Type =>
                sql.Compare(items, Comparison.Equal, sql.Operand(other)),
            ("First" or "FirstOrDefault", 1) => Element(use, items, sql.Literal(0)),
            ("Last" or "LastOrDefault", 1) => Element(use, items, sql.Apply(Operation.Subtract, length, sql.Literal(1))),
            ("ElementAt" or "ElementAtOrDefault", 2) when use.Operands[1].Type == typeof(int) => Element(use, items, use[1]),
            _ => null,
        };
    }

    public static SqlExpr? ElementAt(Calculator sql, SqlExpr? items, SqlExpr? index) =>
        sql.Apply(Operation.ElementAt, items?.Type.ClrType == typeof(string) ? typeof(char) : typeof(byte), items, index);

    private static SqlExpr? Element(MemberUse use, SqlExpr items, SqlExpr? index) =>
        use.Apply(use.Name.EndsWith("OrDefault", StringComparison.Ordinal) ? Operation.ElementAtOrDefault : Operation.ElementAt, items, index);
}
