namespace Rowan;

/// <summary>An update or delete has no filter and did not say <c>AllRows()</c>.</summary>
public sealed class UnfilteredWriteException : RowanException
{
    internal UnfilteredWriteException(string message) : base(message, null) { }
}
