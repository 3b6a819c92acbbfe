using System.Text.Json;

namespace Rowan.Core.Mapping;

/// <summary>Spells and compares the names of classes, members, tables and columns.</summary>
internal static class Names
{
    public static string Spell(this Naming naming, string name) => naming == Naming.AsIs ? name : JsonNamingPolicy.SnakeCaseLower.ConvertName(name);

    /// <summary>A class's name without the count of its type parameters.</summary>
    public static string Of(Type type) => type.Name.Split('`')[0];

    /// <summary>A type as a message shows it.</summary>
    public static string Show(Type type) =>
        Nullable.GetUnderlyingType(type) is { } value ? Show(value) + "?"
        : type.Name.Contains("AnonymousType", StringComparison.Ordinal) ? $"{{ {string.Join(", ", type.GetProperties().Select(p => p.Name))} }}"
        : type.IsGenericType ? $"{Of(type)}<{string.Join(", ", type.GetGenericArguments().Select(Show))}>"
        : type.Name;

    /// <summary>What is left of a name without its case and separators.</summary>
    public static string Plain(string name) => string.Concat(name.Where(c => c is not ('_' or '-' or ' '))).ToLowerInvariant();

    public static bool Alike(string left, string right) => Plain(left) == Plain(right);

    /// <summary>The candidate that the fewest edits turn into the name, or null if there are no candidates.</summary>
    public static string? Nearest(string name, IEnumerable<string> candidates) => candidates.MinBy(candidate => Distance(Plain(name), Plain(candidate)));

    /// <summary>A sentence that offers the nearest name, with a space before it, or nothing.</summary>
    public static string Suggest(string name, IEnumerable<string> candidates) =>
        Nearest(name, candidates) is { } nearest ? $" The nearest is '{nearest}'." : "";

    // Edits are insertions, deletions, replacements and swaps of neighbours, the commonest slip of all.
    private static int Distance(string a, string b)
    {
        var edits = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                edits[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1, edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
            }
        }

        return edits[a.Length, b.Length];
    }
}
