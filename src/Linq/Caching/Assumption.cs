namespace Rowan.Linq.Caching;

/// <summary>Something that a plan took for granted about a captured value, and that a later call must share to use the plan.</summary>
/// <param name="Value">The captured value.</param>
/// <param name="Expected">What it was, or <see cref="NotNull"/>.</param>
internal readonly record struct Assumption(CapturedValue Value, object? Expected)
{
    public static readonly object NotNull = new();

    public bool Holds(CapturedValues values) => Expected == NotNull ? values.Get(Value) is not null : Equals(values.Get(Value), Expected);
}
