using System.Text.RegularExpressions;
using Rowan.Core.Sql;

namespace Rowan.Linq.Binding.Functions;

/// <summary>Text against a pattern: <see cref="Sql.Like(string?, string?)"/> and <see cref="Regex.IsMatch(string, string)"/>.</summary>
internal static class Patterns
{
    public static SqlExpr? Like(MemberUse use)
    {
        if (use.Name is not (nameof(Sql.Like) or nameof(Sql.ILike))) return null;
        SqlExpr? Operand(int index) =>
            use.Name == nameof(Sql.ILike) ? StringMembers.Folded(use, index) : Formatting.Text(use.Sql, use.Operands[index]);
        return use.Apply(Operation.Like, Operand(0), Operand(1), use.Operands.Count == 3 ? Operand(2) : use.Sql.Literal(""));
    }

    public static SqlExpr? IsMatch(MemberUse use) => use.Signature switch
    {
        "IsMatch(string, string)" => IsMatch(use, use[0], Pattern(use), RegexOptions.None),
        "IsMatch(string, string, RegexOptions)" when use.TryFix(2, out RegexOptions options) => IsMatch(use, use[0], Pattern(use), options),
        "IsMatch(string)" when use.TryFix(0, out Regex regex) => IsMatch(use, use[1], use.Sql.Sent(regex.ToString()), regex.Options),
        _ => null,
    };

    private static SqlExpr? IsMatch(MemberUse use, SqlExpr? text, SqlExpr? pattern, RegexOptions options) =>
        use.Apply(Operation.IsMatch, text, pattern, use.Sql.Literal((int)(options & ~RegexOptions.Compiled)));

    /// <summary>An engine with a syntax of its own must see the pattern in order to respell it.</summary>
    private static SqlExpr? Pattern(MemberUse use) => use.TryFix(1, out string pattern) ? use.Sql.Sent(pattern) : use[1];
}
