using Rowan.Core.Mapping;
using Rowan.Core.Schema;

namespace Rowan.Sqlite.Values;

/// <summary>SQLite stores any value in any column. This tells where a declared type plainly means values of another kind.</summary>
internal static class DeclaredUse
{
    public static bool Allows(Type type, CatalogType column)
    {
        var (isWhole, isReal) = (type.IsWholeNumber(), type == typeof(double) || type == typeof(float));
        return Affinities.Of(column.Declared) switch
        {
            Affinity.Text => !isWhole && !isReal && type != typeof(byte[]),
            Affinity.Real => isReal || type == typeof(decimal),
            Affinity.None => !Has("BLOB") || type == typeof(byte[]) || type == typeof(Guid),
            _ when Has("INT") || Has("NUM") || Has("DEC") => isWhole || isReal || type == typeof(decimal) || type == typeof(bool) || Has("INTERVAL") || Has("POINT"),
            _ => true,
        };

        bool Has(string word) => column.Declared.Contains(word, StringComparison.OrdinalIgnoreCase);
    }
}
