using System.Runtime.CompilerServices;

namespace Rowan.Linq.Writes;

/// <summary>Guards the calls that would return before an async callback has finished.</summary>
internal static class Callbacks
{
    public static void RequireSynchronous(Delegate callback, string message, [CallerArgumentExpression(nameof(callback))] string? name = null)
    {
        ArgumentNullException.ThrowIfNull(callback, name);
        if (callback.Method.IsDefined(typeof(AsyncStateMachineAttribute), inherit: false)) throw new ArgumentException(message, name);
    }
}
