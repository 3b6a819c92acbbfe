using System.Text.RegularExpressions;

namespace Rowan.Core.Execution;

/// <summary>Tells what kind of statement a text holds.</summary>
internal static class SqlWords
{
    /// <summary>The first word in upper case, past spaces, comments, semicolons and opening brackets. Empty if there is no statement.</summary>
    public static string FirstWord(ReadOnlySpan<char> sql)
    {
        while (!sql.IsEmpty)
        {
            if (sql.StartsWith("--"))
            {
                sql = After(sql[2..], "\n");
            }
            else if (sql.StartsWith("/*"))
            {
                sql = After(sql[2..], "*/");
            }
            else if (char.IsWhiteSpace(sql[0]) || sql[0] is ';' or '(')
            {
                sql = sql[1..];
            }
            else
            {
                var length = 1;
                while (length < sql.Length && char.IsAsciiLetter(sql[length]))
                {
                    length++;
                }

                return sql[..length].ToString().ToUpperInvariant();
            }
        }

        return "";
    }

    /// <summary>Errs on the side of false.</summary>
    public static bool IsQuery(string sql) => FirstWord(sql) switch
    {
        "SELECT" or "VALUES" or "TABLE" => true,
        "WITH" => !Regex.IsMatch(sql, @"\b(INTO|SET|DELETE)\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant),
        _ => false,
    };

    private static ReadOnlySpan<char> After(ReadOnlySpan<char> sql, string end) => sql.IndexOf(end) is >= 0 and var at ? sql[(at + end.Length)..] : [];
}
