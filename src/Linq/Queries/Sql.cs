using Rowan.Core.Sql;

namespace Rowan;

/// <summary>What SQL can say and C# has no word for.</summary>
public static class Sql
{
    /// <summary>
    /// Starts a window function, in a query's <c>Select</c> or <c>OrderBy</c>:
    /// <c>Sql.Over().PartitionBy(b.AuthorId).OrderBy(b.Year).Rank()</c>.
    /// </summary>
    /// <exception cref="InvalidOperationException">It was called outside a query.</exception>
    public static WindowBuilder Over() => throw WindowBuilder.OnlyInQueries();

    /// <summary>
    /// Whether the text matches a pattern in which <c>%</c> is any run of characters and <c>_</c> is any one. Case matters,
    /// on every engine, and no character escapes another. A null matches nothing. It also works in memory.
    /// </summary>
    public static bool Like(string? text, string? pattern) => text is not null && pattern is not null && LikePattern.Matches(text, pattern, "");

    /// <summary>As <see cref="Like(string?, string?)"/>, where the character after <paramref name="escape"/> stands for itself.</summary>
    public static bool Like(string? text, string? pattern, char escape) =>
        text is not null && pattern is not null && LikePattern.Matches(text, pattern, escape.ToString());

    /// <summary>As <see cref="Like(string?, string?)"/>, without regard to case, beyond ASCII too.</summary>
    public static bool ILike(string? text, string? pattern) => Like(text?.ToUpperInvariant(), pattern?.ToUpperInvariant());

    /// <summary>As <see cref="Like(string?, string?, char)"/>, without regard to case, beyond ASCII too.</summary>
    public static bool ILike(string? text, string? pattern, char escape) =>
        Like(text?.ToUpperInvariant(), pattern?.ToUpperInvariant(), char.ToUpperInvariant(escape));
}
