namespace Rowan;

/// <summary>The model is wrong or ambiguous, or does not match the database.</summary>
public sealed class MappingException : RowanException
{
    internal MappingException(string message, Exception? inner = null) : base(message, inner) { }
}
