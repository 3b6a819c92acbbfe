namespace Rowan.Core.Writes;

/// <summary>A change while it is being ordered, with the steps that must come before and after it.</summary>
internal sealed class WriteStep(RowChange change, int position)
{
    public RowChange Change => change;

    public int Position => position;

    /// <summary>The steps to wait for, each with the columns of its row whose old values are in the way, if that is the reason.</summary>
    public Dictionary<WriteStep, ColumnSet> Waits { get; } = [];

    public List<WriteStep> Followers { get; } = [];

    public void WaitFor(WriteStep other, ColumnSet inTheWay = default)
    {
        if (!Waits.TryGetValue(other, out var known)) other.Followers.Add(this);
        Waits[other] = known | inTheWay;
    }
}
