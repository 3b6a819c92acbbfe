using System.Runtime.CompilerServices;

namespace Rowan.Linq.Caching;

/// <summary>How large a query may be. Past these it is refused before any stage can run out of stack or time.</summary>
internal static class QueryLimits
{
    /// <summary>Levels of nesting. A chain of <c>||</c>, <c>&amp;&amp;</c> or <c>Where</c> counts as only a few.</summary>
    public const int MaxDepth = 250;

    public const int MaxNodes = 500_000;

    public static void CheckDepth(int depth)
    {
        if (depth > MaxDepth || !RuntimeHelpers.TryEnsureSufficientExecutionStack()) throw TooDeep();
    }

    public static void CheckSize(int nodes, int limit = MaxNodes)
    {
        if (nodes > limit) throw new QueryTranslationException($"The query is larger than the limit of {MaxNodes} expression nodes. Put long runs of values in a list and use Contains.");
    }

    public static QueryTranslationException TooDeep(Exception? inner = null) =>
        new($"The query is nested deeper than the limit of {MaxDepth} levels. Flatten it, or split it into several queries.", inner);
}
