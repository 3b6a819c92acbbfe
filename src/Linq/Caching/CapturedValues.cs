namespace Rowan.Linq.Caching;

/// <summary>What one call captured: its constants, then room for each captured value, which is worked out at most once.</summary>
internal readonly struct CapturedValues
{
    private static readonly object Null = new();

    private readonly object?[] _cells;

    public CapturedValues(ReadOnlySpan<object?> constants, int cells)
    {
        _cells = cells == 0 ? [] : new object?[cells];
        constants.CopyTo(_cells);
    }

    public object? Constant(int index) => _cells[index];

    /// <summary>Gives a compiled query's argument its value, before anything is worked out.</summary>
    public void SetConstant(int index, object? value) => _cells[index] = value;

    public object? Get(CapturedValue captured)
    {
        if (captured.Memo < 0) return captured.Evaluate(this);
        var value = _cells[captured.Memo] ??= captured.Evaluate(this) ?? Null;
        return value == Null ? null : value;
    }
}
