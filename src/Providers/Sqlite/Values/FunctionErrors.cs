using System.Runtime.ExceptionServices;
using SQLitePCL;

namespace Rowan.Sqlite.Values;

/// <summary>Carries an exception from a SQL function to the caller of the statement. SQLite runs both on one thread, and passes on only a message.</summary>
internal static class FunctionErrors
{
    [ThreadStatic]
    private static Exception? _pending;

    /// <summary>Fails the running statement. No exception may leave a function, because native code called it.</summary>
    public static void Fail(sqlite3_context context, Exception error)
    {
        _pending = error;
        raw.sqlite3_result_error(context, error.Message);
    }

    /// <summary>Throws what a function threw, if that is why a step failed with this message.</summary>
    public static void ThrowIfAny(string message)
    {
        var error = _pending;
        _pending = null;
        if (error is not null && message.Contains(error.Message, StringComparison.Ordinal)) ExceptionDispatchInfo.Throw(error);
    }

    /// <summary>Whether this is how a type refuses a cell.</summary>
    public static bool IsUnreadable(Exception error) => error is InvalidCastException or FormatException or OverflowException;
}
