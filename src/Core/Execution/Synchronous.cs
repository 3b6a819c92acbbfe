namespace Rowan.Core.Execution;

/// <summary>Takes the result of a shared body that was called with <c>async: false</c>, and so has already finished.</summary>
internal static class Synchronous
{
    public static T Now<T>(this ValueTask<T> task) => task.IsCompleted ? task.Result : task.AsTask().GetAwaiter().GetResult();

    public static void Now(this ValueTask task) => task.AsTask().GetAwaiter().GetResult();
}
