using System.Text.RegularExpressions;
using Rowan.Core.Schema;

namespace Rowan.Sqlite.Catalog;

/// <summary>
/// Finds how the rows of a column spell their values. SQLite's keys compare bytes, and so does the program that made the file,
/// so a value in another spelling would be a different one to both.
/// </summary>
internal sealed partial class Spellings(Pragmas pragmas)
{
    /// <summary>A date with no time.</summary>
    public const char Day = 'y';

    // Foreign keys may go round.
    private const int MostSteps = 8;

    /// <summary>The types that have a spelling to follow.</summary>
    public static bool Vary(Type stored, CatalogType column) => stored == typeof(Guid) || (stored == typeof(DateTime) && column.Name == "date");

    /// <summary>Null if the rows do not tell, or disagree. Django declares <c>char(32)</c> for lower-case digits.</summary>
    public char? Of(CatalogTable table, CatalogColumn column, Type stored) => stored == typeof(Guid)
        ? Find(table, column.Name, OfGuid, MostSteps) ?? (column.Type is { Length: 32 } ? 'n' : null)
        : Find(table, column.Name, OfDate, MostSteps);

    /// <summary>A foreign key must be spelled as the key that it refers to, even while its own table is empty.</summary>
    private char? Find(CatalogTable table, string column, Func<string, string> spellingsOf, int steps)
    {
        foreach (var key in steps > 0 ? table.ForeignKeys : [])
        {
            var position = key.Columns.ToList().FindIndex(name => name.Equals(column, StringComparison.OrdinalIgnoreCase));
            if (position < 0 || SqliteCatalog.Describe(pragmas, key.PrincipalSchema, key.PrincipalTable) is not { } principal) continue;
            if (Find(principal, key.PrincipalColumns[position], spellingsOf, steps - 1) is { } inherited) return inherited;
        }

        // The first rows of a view may take as long as all of them.
        if (table.IsView) return null;
        var common = pragmas.FirstValues(table, column).Select(spellingsOf).DefaultIfEmpty("").Aggregate((a, b) => string.Concat(a.Intersect(b)));
        return common.Length > 0 ? common[0] : null;
    }

    /// <summary>The spellings that a SQL literal may be in: digits alone fit either case.</summary>
    private static string OfGuid(string literal)
    {
        if (literal.StartsWith('X')) return literal.Length == 35 ? "x" : "";
        var both = literal.Length switch { 34 => "nN", 38 => "Dd", 40 => "Bb", _ => "" };
        return string.Concat(both.Where(letter => !literal.Any(char.IsUpper(letter) ? char.IsLower : char.IsUpper)));
    }

    private static string OfDate(string literal) => BareDate().IsMatch(literal) ? $"{Day}" : "";

    [GeneratedRegex(@"\A'\d{4}-\d\d-\d\d'\z")]
    private static partial Regex BareDate();
}
