namespace Rowan.Sqlite.Values;

/// <summary>What a column does to the values put into it, which follows from words in its declared type.</summary>
internal enum Affinity
{
    /// <summary>No column: the value is a parameter or the result of a computation.</summary>
    Computed,

    /// <summary>Text that looks like a number becomes one. INTEGER columns do the same.</summary>
    Numeric,

    /// <summary>As <see cref="Numeric"/>, and integers become doubles.</summary>
    Real,

    /// <summary>Numbers become text.</summary>
    Text,

    /// <summary>Nothing changes, so the column may hold 5 beside '5'.</summary>
    None,
}

internal static class Affinities
{
    public static Affinity Of(string declared)
    {
        if (Has("INT")) return Affinity.Numeric;
        if (Has("CHAR") || Has("CLOB") || Has("TEXT")) return Affinity.Text;
        if (Has("BLOB") || declared.Length == 0) return Affinity.None;
        return Has("REAL") || Has("FLOA") || Has("DOUB") ? Affinity.Real : Affinity.Numeric;

        bool Has(string word) => declared.Contains(word, StringComparison.OrdinalIgnoreCase);
    }

    public static bool MakesNumbers(this Affinity affinity) => affinity is Affinity.Numeric or Affinity.Real;

    /// <summary>Whether a number may be held as text, which sorts by its letters and after every number.</summary>
    public static bool KeepsText(this Affinity affinity) => affinity is Affinity.Text or Affinity.None;
}
