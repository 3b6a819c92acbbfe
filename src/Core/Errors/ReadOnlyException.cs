namespace Rowan;

/// <summary>A write went to a read-only database or class.</summary>
public sealed class ReadOnlyException : RowanException
{
    internal ReadOnlyException(string message, Exception? inner = null) : base(message, inner) { }
}
