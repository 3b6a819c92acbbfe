namespace Rowan.Core.Execution;

/// <summary>Takes the result of a shared body that was called with <c>async: false</c>, and so has already finished.</summary>
internal static class Synchronous
{
    public static T Now<T>(this ValueTask<T> task) => task.IsCompleted ? task.Result : task.AsTask().GetAwaiter().GetResult();

    public static void Now(this ValueTask task) => task.AsTask().GetAwaiter().GetResult();

    /// <summary>A pause in a shared body.</summary>
    public static ValueTask Delay(int milliseconds, bool async, CancellationToken cancellationToken)
    {
        if (async) return new(Task.Delay(milliseconds, cancellationToken));

        Thread.Sleep(milliseconds);
        cancellationToken.ThrowIfCancellationRequested();
        return default;
    }
}
