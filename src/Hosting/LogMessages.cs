using Microsoft.Extensions.Logging;

namespace Rowan.Hosting;

/// <summary>Rowan's log events. The source generator writes the other part of this class.</summary>
internal static partial class LogMessages
{
    [LoggerMessage(1, LogLevel.Information, "Statement ran in {Milliseconds:0.0} ms on {Server}: {Sql}{Parameters}")]
    public static partial void StatementRan(this ILogger logger, double milliseconds, string server, string sql, string parameters);

    [LoggerMessage(2, LogLevel.Warning, "Slow statement ran in {Milliseconds:0.0} ms on {Server}: {Sql}{Parameters}")]
    public static partial void SlowStatement(this ILogger logger, double milliseconds, string server, string sql, string parameters);

    [LoggerMessage(3, LogLevel.Error, "Statement failed with {Fault} after {Milliseconds:0.0} ms on {Server}: {Sql}{Parameters}")]
    public static partial void StatementFailed(
        this ILogger logger, Exception? error, string fault, double milliseconds, string server, string sql, string parameters);

    [LoggerMessage(EventId = 4, Message = "Statement was cancelled after {Milliseconds:0.0} ms on {Server}: {Sql}{Parameters}")]
    public static partial void StatementCancelled(this ILogger logger, LogLevel level, double milliseconds, string server, string sql, string parameters);
}
