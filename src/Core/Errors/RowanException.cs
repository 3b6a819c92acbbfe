namespace Rowan;

/// <summary>The base of every error that Rowan raises itself. Other driver errors pass through unchanged.</summary>
public abstract class RowanException : Exception
{
    private protected RowanException(string message, Exception? inner) : base(message, inner) { }
}
