namespace Rowan;

/// <summary>The row to write is gone, or its concurrency token has changed.</summary>
public sealed class ConcurrencyException : RowanException
{
    internal ConcurrencyException(string message) : base(message, null) { }
}
