using Rowan.Linq.Caching;

namespace Rowan.Linq.Binding.Collections;

/// <summary>A parameter that is made from captured values on each call.</summary>
internal abstract class ComputedArgument
{
    /// <summary>The value, in its stored form.</summary>
    public abstract object? Get(CapturedValues values);
}
