using System.ComponentModel;
using System.Runtime.CompilerServices;
using Rowan.Core.Execution;

namespace Rowan;

/// <summary>Shows statements instead of running them.</summary>
public static class PreviewExtensions
{
    private const string NotForAsync = "Preview would return before an async callback has finished. Call PreviewAsync.";

    /// <summary>
    /// The statements that the callback would send, up to the first whose result is needed. None is run and no object is changed,
    /// whichever context the callback uses.
    /// </summary>
    public static Task<IReadOnlyList<Statement>> PreviewAsync<TContext>(this TContext context, Func<TContext, Task> call, CancellationToken cancellationToken = default)
        where TContext : DataContext
    {
        ArgumentNullException.ThrowIfNull(context);
        ArgumentNullException.ThrowIfNull(call);
        return cancellationToken.IsCancellationRequested ? Task.FromCanceled<IReadOnlyList<Statement>>(cancellationToken) : Record(() => new(call(context))).AsTask();
    }

    /// <inheritdoc cref="PreviewAsync"/>
    public static IReadOnlyList<Statement> Preview<TContext>(this TContext context, Action<TContext> call) where TContext : DataContext
    {
        ArgumentNullException.ThrowIfNull(context);
        ArgumentNullException.ThrowIfNull(call);
        if (call.Method.IsDefined(typeof(AsyncStateMachineAttribute), inherit: false)) throw new ArgumentException(NotForAsync, nameof(call));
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
    public static IReadOnlyList<Statement> Preview<TContext, TTask>(this TContext context, Func<TContext, TTask> call) where TContext : DataContext where TTask : Task =>
        throw new ArgumentException(NotForAsync, nameof(call));

    private static async ValueTask<IReadOnlyList<Statement>> Record(Func<ValueTask> body) =>
        [.. (await Recording.Of(body).ConfigureAwait(false)).Select(command => new Statement(command.Sql, [.. command.Arguments.Select(argument => argument.Value)]))];
}
