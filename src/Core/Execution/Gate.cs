using System.Diagnostics.CodeAnalysis;

namespace Rowan.Core.Execution;

/// <summary>
/// Lets one caller at a time use something that is not thread-safe. Code that the holder itself calls is let in:
/// client code in a projection, and the body of a transaction.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A SemaphoreSlim holds nothing to dispose until its wait handle is asked for.")]
internal sealed class Gate(TimeSpan patience, string refusal)
{
    private readonly SemaphoreSlim _free = new(1, 1);
    private AsyncLocal<Gate?>? _flow;
    private Gate? _inner;
    private int _readingThread;

    /// <summary>A second caller is a mistake, and is refused at once.</summary>
    public static Gate ForUnitOfWork() => new(
        TimeSpan.Zero,
        "This unit of work is already running another operation, and it cannot be used from two threads at once. "
        + "Await each call before the next, or give each task its own with BeginWork(). A RowanDatabase can be shared.");

    /// <summary>A second caller waits for its turn.</summary>
    public static Gate ForConnection() => new(
        TimeSpan.FromSeconds(30),
        "The one connection that Rowan was given has been busy for 30 seconds, most likely with an open transaction. "
        + "Inside a transaction use its unit of work, or give Rowan a connection string so that it can open more connections.");

    /// <summary>Returns the gate to <see cref="Exit"/>, or null if this thread holds it already.</summary>
    public ValueTask<Gate?> Enter(bool async, CancellationToken cancellationToken)
    {
        if (_readingThread == Environment.CurrentManagedThreadId) return default;

        if (_inner is { } inner && _flow?.Value == inner) return inner.Enter(async, cancellationToken);

        return _free.Wait(0, CancellationToken.None) ? new(this) : Wait(async, cancellationToken);
    }

    /// <summary>Says that this thread is reading a row, and so may run client code.</summary>
    public void StartReading() => _readingThread = Environment.CurrentManagedThreadId;

    public void StopReading() => _readingThread = 0;

    /// <summary>Lets in whatever the calling async method goes on to call, one at a time, until the holder exits.</summary>
    public void AdmitCallees()
    {
        _flow ??= new();
        _flow.Value = _inner = new Gate(patience, refusal);
    }

    public void Exit()
    {
        _readingThread = 0;
        _inner = null;
        _free.Release();
    }

    private async ValueTask<Gate?> Wait(bool async, CancellationToken cancellationToken)
    {
        var entered = async ? await _free.WaitAsync(patience, cancellationToken).ConfigureAwait(false) : _free.Wait(patience, cancellationToken);
        return entered ? this : throw new InvalidOperationException(refusal);
    }
}
