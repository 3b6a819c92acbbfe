using System.ComponentModel;
using System.Data;
using System.Runtime.CompilerServices;
using Rowan.Core.Execution;
using Rowan.Linq.Writes;

namespace Rowan;

/// <summary>Transactions around a callback.</summary>
public static class TransactionExtensions
{
    private const string NotForAsync = "Transaction would commit before an async callback has finished. Call TransactionAsync.";

    /// <summary>
    /// Runs the callback in a transaction, then saves its unit of work and commits. An exception rolls everything back.
    /// On a unit of work, the callback gets that same one, and a transaction inside another is a savepoint.
    /// </summary>
    public static Task TransactionAsync(this DataContext context, Func<UnitOfWork, Task> body, CancellationToken cancellationToken = default) =>
        context.TransactionAsync(body, IsolationLevel.Unspecified, cancellationToken);

    /// <inheritdoc cref="TransactionAsync(DataContext, Func{UnitOfWork, Task}, CancellationToken)"/>
    public static Task TransactionAsync(
        this DataContext context, Func<UnitOfWork, Task> body, RowanTransactionOptions options, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(body);
        return context.TransactionAsync(Valued, options, cancellationToken);

        async Task<bool> Valued(UnitOfWork work)
        {
            await body(work).ConfigureAwait(false);
            return true;
        }
    }

    /// <inheritdoc cref="TransactionAsync(DataContext, Func{UnitOfWork, Task}, CancellationToken)"/>
    public static Task<T> TransactionAsync<T>(this DataContext context, Func<UnitOfWork, Task<T>> body, CancellationToken cancellationToken = default) =>
        context.TransactionAsync(body, IsolationLevel.Unspecified, cancellationToken);

    /// <inheritdoc cref="TransactionAsync(DataContext, Func{UnitOfWork, Task}, CancellationToken)"/>
    public static Task<T> TransactionAsync<T>(
        this DataContext context, Func<UnitOfWork, Task<T>> body, RowanTransactionOptions options, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(body);
        ArgumentNullException.ThrowIfNull(options);
        return Run(context, work => new ValueTask<T>(body(work)), options, async: true, cancellationToken).AsTask();
    }

    /// <inheritdoc cref="TransactionAsync(DataContext, Func{UnitOfWork, Task}, CancellationToken)"/>
    public static void Transaction(this DataContext context, Action<UnitOfWork> body, RowanTransactionOptions? options = null)
    {
        Callbacks.RequireSynchronous(body, NotForAsync);
        context.Transaction(Valued, options);

        bool Valued(UnitOfWork work)
        {
            body(work);
            return true;
        }
    }

    /// <inheritdoc cref="TransactionAsync(DataContext, Func{UnitOfWork, Task}, CancellationToken)"/>
    public static T Transaction<T>(this DataContext context, Func<UnitOfWork, T> body, RowanTransactionOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(body);
        if (typeof(T).IsAssignableTo(typeof(Task)) || typeof(T) == typeof(ValueTask)
            || (typeof(T).IsGenericType && typeof(T).GetGenericTypeDefinition() == typeof(ValueTask<>)))
        {
            throw new ArgumentException(NotForAsync, nameof(body));
        }

        return Run(context, work => new ValueTask<T>(body(work)), options ?? new(), async: false, default).Now();
    }

    /// <summary>Makes an async callback a compile error.</summary>
    [Obsolete(NotForAsync, error: true)]
    [EditorBrowsable(EditorBrowsableState.Never)]
    [OverloadResolutionPriority(1)]
    public static void Transaction<TTask>(
        this DataContext context, Func<UnitOfWork, TTask> body, RowanTransactionOptions? options = null, bool isAsync = true)
        where TTask : Task => throw new ArgumentException(NotForAsync, nameof(body));

    private static async ValueTask<T> Run<T>(
        DataContext context, Func<UnitOfWork, ValueTask<T>> body, RowanTransactionOptions options, bool async, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(context);
        if (context is UnitOfWork own)
        {
            return options.Retries == 0
                ? await Attempt(own).ConfigureAwait(false)
                : throw new InvalidOperationException(
                    "A retry needs a new unit of work, without the entities of the failed try. Ask for retries on the RowanDatabase.");
        }

        for (var failures = 0; ; failures++)
        {
            // The transaction has ended either way, so disposing the unit of work waits for nothing.
            using var work = context.Database.BeginWork();
            try
            {
                return await Attempt(work).ConfigureAwait(false);
            }
            catch (Exception error) when (failures < options.Retries && context.Database.Backend.Driver.Classify(error) == Fault.Conflict)
            {
                // A random, growing pause keeps the same two transactions from meeting again.
                await Synchronous.Delay(Random.Shared.Next(1, 4 << Math.Min(failures, 7)), async, cancellationToken).ConfigureAwait(false);
            }
        }

        ValueTask<T> Attempt(UnitOfWork work) => work.Session.Transactions.Run(
            async () =>
            {
                // The caller's own unit of work outlives a failed callback, and its next save must not store half of that.
                work.TakeCheckpoint(onlyIfNested: context != work);
                var result = await body(work).ConfigureAwait(false);
                await work.SaveTracked(onlyMarked: false, async, cancellationToken).ConfigureAwait(false);
                return result;
            },
            options.IsolationLevel,
            async,
            cancellationToken);
    }
}
