namespace Rowan.Core.Execution;

/// <summary>Hears of the user's statements: not of catalog reads, transaction control, connection set-up or probes.</summary>
internal abstract class StatementObserver
{
    /// <summary>Asked before each statement. While no observer listens, nothing is timed or allocated; while any does, all are told.</summary>
    public virtual bool IsListening => true;

    /// <summary>Called just before the driver is, in the same flow. What it returns comes back in <see cref="Finished"/>.</summary>
    public virtual object? Started(StatementEvent statement) => null;

    public abstract void Finished(StatementEvent statement, object? state);
}

internal sealed class CallbackObserver(Action<StatementEvent> callback) : StatementObserver
{
    public override void Finished(StatementEvent statement, object? state) => callback(statement);
}
