namespace Rowan;

/// <summary>A query has no SQL that gives C#'s answer. Nothing was sent.</summary>
public sealed class QueryTranslationException : RowanException
{
    internal QueryTranslationException(string message, Exception? inner = null) : base(message, inner) { }
}
