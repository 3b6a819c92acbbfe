using System.Linq.Expressions;
using Rowan.Core.Sql;

namespace Rowan.Linq.Binding.Functions;

/// <summary>The members of <see cref="string"/>. Every search is ordinal, with or without regard to case.</summary>
internal static class StringMembers
{
    /// <summary>Every char for which <see cref="char.IsWhiteSpace(char)"/> holds.</summary>
    private const string WhiteSpace =
        " \t\n\v\f\r\u0085\u00a0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u2028\u2029\u202f\u205f\u3000";

    public static SqlExpr? Translate(MemberUse use)
    {
        var sql = use.Sql;
        return use.Signature.Replace(", StringComparison", "", StringComparison.Ordinal) switch
        {
            "Length" => use.Is(Operation.Length),
            "get_Chars(int)" => CharsAndBytes.ElementAt(sql, use[0], use[1]),
            "IsNullOrEmpty(string)" => IsEmpty(sql, use[0]),
            "IsNullOrWhiteSpace(string)" => IsEmpty(sql, sql.Apply(Operation.Trim, use[0], sql.Sent(WhiteSpace))),

            "Contains(string)" or "Contains(char)" => Search(use, Operation.Contains),
            "StartsWith(string)" or "StartsWith(char)" => Search(use, Operation.StartsWith),
            "EndsWith(string)" or "EndsWith(char)" => Search(use, Operation.EndsWith),
            "IndexOf(string)" or "IndexOf(char)" => Search(use, Operation.IndexOf),
            "IndexOf(string, int)" or "IndexOf(char, int)" => Search(use, Operation.IndexOf, use[2]),
            "LastIndexOf(string)" or "LastIndexOf(char)" => Search(use, Operation.LastIndexOf),
            "Equals(string)" => Compared(use) is var (left, right) ? sql.Predicates.Compare(Comparison.Equal, left, right) : null,
            "Equals(string, string)" => Compared(use) is var (left, right) ? sql.Predicates.Equal(left, right) : null,

            "Substring(int)" or "Substring(int, int)" => use.Is(Operation.Substring),
            "Remove(int)" => Before(use),
            "Remove(int, int)" =>
                use.Apply(Operation.Concat, Before(use), use.Apply(Operation.Substring, use[0], sql.Apply(Operation.Add, use[1], use[2]))),
            "Insert(int, string)" => use.Apply(Operation.Concat, Before(use), use[2], use.Apply(Operation.Substring, use[0], use[1])),
            "Replace(string, string)" or "Replace(char, char)" when IgnoresCase(use) == false =>
                use.Apply(Operation.Replace, use[0], Text(use, 1), sql.OrElse(Text(use, 2), "")),

            "Trim()" or "Trim(char)" or "Trim(char[])" => use.Apply(Operation.Trim, use[0], Trimmed(use)),
            "TrimStart()" or "TrimStart(char)" or "TrimStart(char[])" => use.Apply(Operation.TrimStart, use[0], Trimmed(use)),
            "TrimEnd()" or "TrimEnd(char)" or "TrimEnd(char[])" => use.Apply(Operation.TrimEnd, use[0], Trimmed(use)),
            "PadLeft(int)" or "PadLeft(int, char)" => use.Apply(Operation.PadLeft, use[0], use[1], Padding(use)),
            "PadRight(int)" or "PadRight(int, char)" => use.Apply(Operation.PadRight, use[0], use[1], Padding(use)),

            "ToUpper()" or "ToUpperInvariant()" => use.Is(Operation.ToUpper),
            "ToLower()" or "ToLowerInvariant()" => use.Is(Operation.ToLower),
            "ToUpper(CultureInfo)" when Cultures.IsInvariant(use, 1) => use.Apply(Operation.ToUpper, use[0]),
            "ToLower(CultureInfo)" when Cultures.IsInvariant(use, 1) => use.Apply(Operation.ToLower, use[0]),

            _ => use.Name switch
            {
                "Concat" => Formatting.Concat(use),
                "Join" => Formatting.Join(use),
                "Format" => Formatting.Format(use),
                _ => null,
            },
        };
    }

    /// <summary>A string in upper case, which is how .NET compares without regard to case.</summary>
    public static SqlExpr? Folded(MemberUse use, int index) => SqlValues.IsLocal(use.Operands[index])
        ? use.Sql.OnClient(use.Operands[index], (object? value) => value?.ToString()!.ToUpperInvariant())
        : use.Sql.Apply(Operation.ToUpper, Text(use, index));

    /// <summary>The first two operands, in the form that the member's <see cref="StringComparison"/> compares.</summary>
    public static (SqlExpr Left, SqlExpr Right)? Compared(MemberUse use) => IgnoresCase(use) switch
    {
        true => Both(Folded(use, 0), Folded(use, 1)),
        false => Both(Text(use, 0), Text(use, 1)),
        null => null,
    };

    /// <summary>Null where the choice differs from row to row.</summary>
    private static bool? IgnoresCase(MemberUse use)
    {
        var last = use.Operands.Count - 1;
        if (use.Operands[last].Type == typeof(bool)) return use.TryFix(last, out bool ignoreCase) ? ignoreCase : null;
        if (use.Operands[last].Type != typeof(StringComparison)) return false;
        return use.TryFix(last, out StringComparison comparison) && Enum.IsDefined(comparison)
            ? comparison is StringComparison.OrdinalIgnoreCase or StringComparison.InvariantCultureIgnoreCase or StringComparison.CurrentCultureIgnoreCase
            : null;
    }

    private static (SqlExpr, SqlExpr)? Both(SqlExpr? left, SqlExpr? right) => left is null || right is null ? null : (left, right);

    /// <summary>An operand that is a string or a char, as a string.</summary>
    private static SqlExpr? Text(MemberUse use, int index) =>
        use.Operands[index].Type == typeof(string) ? use[index] : Formatting.Text(use.Sql, use.Operands[index]);

    private static SqlExpr? Search(MemberUse use, Operation operation, params SqlExpr?[] start) =>
        Compared(use) is var (text, sought) ? use.Apply(operation, [text, sought, .. start]) : null;

    private static SqlExpr? IsEmpty(Calculator sql, SqlExpr? text) => sql.Compare(sql.OrElse(text, ""), Comparison.Equal, sql.Literal(""));

    private static SqlExpr? Before(MemberUse use) => use.Apply(Operation.Substring, use[0], use.Sql.Literal(0), use[1]);

    private static SqlExpr? Padding(MemberUse use) => use.Operands.Count == 2 ? use.Sql.Literal(" ") : Text(use, 2);

    private static SqlExpr? Trimmed(MemberUse use) => use.Operands switch
    {
        [_] or [_, NewArrayExpression { NodeType: ExpressionType.NewArrayInit, Expressions.Count: 0 }] => use.Sql.Sent(WhiteSpace),
        [_, NewArrayExpression { NodeType: ExpressionType.NewArrayInit } chars] => Formatting.Concat(use.Sql, chars.Expressions),
        [_, var one] when one.Type == typeof(char) => Text(use, 1),
        [_, var list] when SqlValues.IsLocal(list) => use.Sql.OnClient(list, (char[]? chars) => chars is null or [] ? WhiteSpace : new string(chars)),
        _ => null,
    };
}
