namespace Rowan;

/// <summary>A page cursor is damaged, or belongs to a query with another order.</summary>
public sealed class InvalidCursorException : RowanException
{
    internal InvalidCursorException(string message, Exception? inner = null) : base(message, inner) { }
}
