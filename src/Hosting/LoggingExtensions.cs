using Microsoft.Extensions.Logging;
using Rowan.Hosting;

namespace Rowan;

/// <summary>The options of a database's log.</summary>
public static class LoggingExtensions
{
    /// <summary>Logs each statement under the category "Rowan". <c>AddRowan</c> does this with the application's factory.</summary>
    public static RowanOptions UseLoggerFactory(this RowanOptions options, ILoggerFactory loggerFactory)
    {
        ArgumentNullException.ThrowIfNull(loggerFactory);
        StatementLog.Of(options).Use(loggerFactory);
        return options;
    }

    /// <summary>Sets the time from which a statement is logged as a warning. The default is half a second.</summary>
    public static RowanOptions LogSlowStatements(this RowanOptions options, TimeSpan threshold)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(threshold, TimeSpan.Zero);
        StatementLog.Of(options).SlowFrom = threshold;
        return options;
    }

    /// <summary>Lets logs and spans hold parameter values, the strings in raw SQL, and the database's error messages, which may quote values.</summary>
    public static RowanOptions EnableSensitiveDataLogging(this RowanOptions options, bool enabled = true)
    {
        StatementLog.Of(options).Disclosure.ShowsValues = enabled;
        return options;
    }
}
