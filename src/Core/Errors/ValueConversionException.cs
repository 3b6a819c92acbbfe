namespace Rowan;

/// <summary>A value does not fit its member or its column.</summary>
public sealed class ValueConversionException : RowanException
{
    internal ValueConversionException(string message, Exception? inner = null) : base(message, inner) { }
}
