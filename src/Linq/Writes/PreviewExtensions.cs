using System.ComponentModel;
using Rowan.Core.Execution;
using Rowan.Linq.Writes;

namespace Rowan;

/// <summary>Shows statements instead of running them.</summary>
public static class PreviewExtensions
{
    private const string NotForAsync = "Preview would return before an async callback has finished. Call PreviewAsync.";

    /// <summary>
    /// The statements that the callback would send, up to the first whose result is needed. None is run and no object is changed,
    /// whichever context the callback uses.
    /// </summary>
    public static Task<IReadOnlyList<Statement>> PreviewAsync<TContext>(
        this TContext context, Func<TContext, Task> call, CancellationToken cancellationToken = default)
        where TContext : DataContext
    {
        ArgumentNullException.ThrowIfNull(context);
        ArgumentNullException.ThrowIfNull(call);
        if (cancellationToken.IsCancellationRequested) return Task.FromCanceled<IReadOnlyList<Statement>>(cancellationToken);
        return Record(() => new(call(context))).AsTask();
    }

    /// <inheritdoc cref="PreviewAsync"/>
    public static IReadOnlyList<Statement> Preview<TContext>(this TContext context, Action<TContext> call) where TContext : DataContext
    {
        ArgumentNullException.ThrowIfNull(context);
        Callbacks.RequireSynchronous(call, NotForAsync);
        return Record(Call).Now();

        ValueTask Call()
        {
            call(context);
            return default;
        }
    }

    /// <summary>Makes an async callback a compile error.</summary>
    [Obsolete(NotForAsync, error: true)]
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static IReadOnlyList<Statement> Preview<TContext, TTask>(
        this TContext context, Func<TContext, TTask> call) where TContext : DataContext where TTask : Task =>
        throw new ArgumentException(NotForAsync, nameof(call));

    private static async ValueTask<IReadOnlyList<Statement>> Record(Func<ValueTask> body)
    {
        var commands = await Recording.Of(body).ConfigureAwait(false);
        return [.. commands.Select(command => new Statement(command.Sql, [.. command.Arguments.Select(argument => argument.Value)]))];
    }
}
