using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Rowan.Core.Execution;

namespace Rowan.Hosting;

/// <summary>Writes one log entry for each statement, when it has ended.</summary>
internal sealed class StatementLog : StatementObserver
{
    private ILogger _logger = NullLogger.Instance;

    public TimeSpan SlowFrom { get; set; } = TimeSpan.FromMilliseconds(500);

    public Disclosure Disclosure { get; } = new();

    /// <summary>A logger that takes no errors takes nothing of Rowan's.</summary>
    public override bool IsListening => _logger.IsEnabled(LogLevel.Error);

    /// <summary>The log of these options, which is added on first use.</summary>
    public static StatementLog Of(RowanOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        if (options.Observers.OfType<StatementLog>().FirstOrDefault() is not { } log)
        {
            options.Observers.Add(log = new());
        }

        return log;
    }

    public void Use(ILoggerFactory? factory) => _logger = factory?.CreateLogger(Telemetry.Name) ?? NullLogger.Instance;

    public override void Finished(StatementEvent statement, object? state)
    {
        var level = statement.Error is not (null or OperationCanceledException) ? LogLevel.Error
            : statement.Elapsed >= SlowFrom ? LogLevel.Warning
            : LogLevel.Information;
        if (!_logger.IsEnabled(level)) return;

        var milliseconds = statement.Elapsed.TotalMilliseconds;
        var sql = Disclosure.Sql(statement);
        var parameters = string.Concat(Disclosure.Values(statement).Select((value, i) => $"\n  {i + 1}: {value}"));
        switch (statement.Error)
        {
            case OperationCanceledException:
                _logger.StatementCancelled(level, milliseconds, statement.Server, sql, parameters);
                break;
            case { } error:
                var fault = $"{error.GetType().Name} {Disclosure.StatusCode(error)}".TrimEnd();
                _logger.StatementFailed(Disclosure.Error(statement), fault, milliseconds, statement.Server, sql, parameters);
                break;
            case null when level == LogLevel.Warning:
                _logger.SlowStatement(milliseconds, statement.Server, sql, parameters);
                break;
            default:
                _logger.StatementRan(milliseconds, statement.Server, sql, parameters);
                break;
        }
    }
}
