using Rowan.Core.Sql;

namespace Rowan.Linq.Binding.Functions;

/// <summary>The members of <see cref="char"/>. Each test is the class of a regular expression, which .NET's own tables define.</summary>
internal static class CharMembers
{
    public static SqlExpr? Translate(MemberUse use)
    {
        var sql = use.Sql;
        var text = use.Signature[use.Name.Length..] switch
        {
            "(char)" => Formatting.Text(sql, use.Operands[0]),
            "(string, int)" => sql.Apply<string>(Operation.Format, CharsAndBytes.ElementAt(sql, use[0], use[1])),
            _ => null,
        };
        return use.Name switch
        {
            "ToUpper" or "ToUpperInvariant" => CharsAndBytes.ElementAt(sql, sql.Apply(Operation.ToUpper, text), sql.Literal(0)),
            "ToLower" or "ToLowerInvariant" => CharsAndBytes.ElementAt(sql, sql.Apply(Operation.ToLower, text), sql.Literal(0)),
            _ => ClassOf(use.Name) is { } chars ? use.Apply(Operation.IsMatch, text, sql.Literal(chars), sql.Literal(0)) : null,
        };
    }

    private static string? ClassOf(string test) => test switch
    {
        "IsLetter" => @"\p{L}",
        "IsDigit" => @"\p{Nd}",
        "IsLetterOrDigit" => @"[\p{L}\p{Nd}]",
        "IsNumber" => @"\p{N}",
        "IsUpper" => @"\p{Lu}",
        "IsLower" => @"\p{Ll}",
        "IsWhiteSpace" => @"\s",
        "IsPunctuation" => @"\p{P}",
        "IsSymbol" => @"\p{S}",
        "IsSeparator" => @"\p{Z}",
        "IsControl" => @"\p{Cc}",
        "IsAscii" => @"[\x00-\x7f]",
        "IsAsciiDigit" => "[0-9]",
        "IsAsciiHexDigit" => "[0-9A-Fa-f]",
        "IsAsciiLetter" => "[A-Za-z]",
        "IsAsciiLetterLower" => "[a-z]",
        "IsAsciiLetterUpper" => "[A-Z]",
        "IsAsciiLetterOrDigit" => "[0-9A-Za-z]",
        _ => null,
    };
}
