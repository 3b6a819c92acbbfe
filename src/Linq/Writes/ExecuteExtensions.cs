using Rowan.Core.Execution;
using Rowan.Linq.Raw;

namespace Rowan;

/// <summary>Runs SQL that gives no rows, on the primary.</summary>
public static class ExecuteExtensions
{
    /// <summary>Runs a statement whose holes become parameters, and returns the number of rows that it changed.</summary>
    public static Task<int> ExecuteAsync(this DataContext context, FormattableString sql, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(sql);
        return context.ExecuteRawAsync(sql.Format, sql.GetArguments(), cancellationToken);
    }

    /// <inheritdoc cref="ExecuteAsync"/>
    public static int Execute(this DataContext context, FormattableString sql)
    {
        ArgumentNullException.ThrowIfNull(sql);
        return context.ExecuteRaw(sql.Format, sql.GetArguments());
    }

    /// <summary>
    /// For text that is made at run time: <c>{0}</c>, <c>{1}</c> and so on become parameters. Never put a user's input into the text itself.
    /// </summary>
    public static Task<int> ExecuteRawAsync(
        this DataContext context, string sql, object?[]? values = null, CancellationToken cancellationToken = default) =>
        Run(context, sql, values ?? [], async: true, cancellationToken).AsTask();

    /// <inheritdoc cref="ExecuteRawAsync"/>
    public static int ExecuteRaw(this DataContext context, string sql, params object?[]? values) =>
        Run(context, sql, values ?? [null], async: false, default).Now();

    private static async ValueTask<int> Run(DataContext context, string sql, object?[] values, bool async, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(context);
        ArgumentException.ThrowIfNullOrWhiteSpace(sql);
        var command = RawSql.Command(context.Storage, sql, values, CommandTraits.Writes);
        foreach (var (type, value) in command.Arguments)
        {
            if (value is not null && type.Misfit(value) is { } reason)
            {
                throw new ValueConversionException($"Cannot send a {value.GetType().Name} in a hole of the SQL: {reason}. Change the value.");
            }
        }

        return int.CreateSaturating(await context.Session.Execute(command, async, cancellationToken).ConfigureAwait(false));
    }
}
