using System.Text;
using Rowan.Core.Sql;

namespace Rowan.PostgreSql.Functions;

/// <summary>
/// Upper and lower case. Beyond ASCII the server's own answer depends on its locale: it may change nothing, or turn ß into SS.
/// Such text goes through .NET's table instead, which is sent as two parameters.
/// </summary>
internal static class LetterCase
{
    /// <summary>No letter after this has a case.</summary>
    private const int LastCased = 0x1EFFF;

    private static readonly Lazy<(string From, string To)> Upper = new(() => Table(Rune.ToUpperInvariant));
    private static readonly Lazy<(string From, string To)> Lower = new(() => Table(Rune.ToLowerInvariant));

    public static SqlExpr Change(OperationCall call)
    {
        // A Turkish collation differs even within ASCII, in the dot on its i.
        var (ascii, table) = call.Operation == Operation.ToUpper
            ? ("translate(upper({0}), 'İ', 'I')", Upper.Value)
            : ("translate(lower({0}), 'ı', 'i')", Lower.Value);
        return Templates.Reusing(
            $"CASE WHEN octet_length({{0}}) = length({{0}}) THEN {ascii} ELSE translate({{0}}, {{1}}, {{2}}) END",
            [call.Operands[0], Templates.Sent(table.From, call.Result), Templates.Sent(table.To, call.Result)],
            call.Result);
    }

    /// <summary><c>translate</c> searches from the start, so printable ASCII stands there even where it does not change.</summary>
    private static (string From, string To) Table(Func<Rune, Rune> change)
    {
        var (from, to) = (new StringBuilder(), new StringBuilder());
        for (var code = (int)' '; code <= LastCased; code++)
        {
            if (!Rune.TryCreate(code, out var letter) || (change(letter) == letter && code > '~')) continue;
            from.Append(letter.ToString());
            to.Append(change(letter).ToString());
        }

        return (from.ToString(), to.ToString());
    }
}
