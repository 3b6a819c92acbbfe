using System.Runtime.CompilerServices;
using Rowan.Core.Execution;
using Rowan.Core.Writes;
using Rowan.Linq.Writes;

namespace Rowan;

/// <summary>Loads any number of rows in flat memory, all or none, by the engine's fastest way. The objects are neither filled nor tracked.</summary>
public static class BulkInsertExtensions
{
    /// <summary>Streams the rows into their table, and returns how many there were.</summary>
    public static Task<long> BulkInsertAsync<T>(
        this DataContext context, IEnumerable<T> rows, CancellationToken cancellationToken = default) where T : class =>
        context.BulkInsertAsync(rows, null, cancellationToken);

    /// <summary>Streams the rows into their table, and returns how many there were. It reports the count every 10,000 rows and at the end.</summary>
    public static Task<long> BulkInsertAsync<T>(
        this DataContext context, IEnumerable<T> rows, IProgress<long>? progress, CancellationToken cancellationToken = default) where T : class =>
        Load(context, rows, progress, async: true, cancellationToken).AsTask();

    /// <inheritdoc cref="BulkInsertAsync{T}(DataContext, IEnumerable{T}, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public static Task<long> BulkInsertAsync<T>(
        this DataContext context, IAsyncEnumerable<T> rows, CancellationToken cancellationToken = default) where T : class =>
        context.BulkInsertAsync(rows, null, cancellationToken);

    /// <inheritdoc cref="BulkInsertAsync{T}(DataContext, IEnumerable{T}, IProgress{long}, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public static Task<long> BulkInsertAsync<T>(
        this DataContext context, IAsyncEnumerable<T> rows, IProgress<long>? progress, CancellationToken cancellationToken = default) where T : class
    {
        ArgumentNullException.ThrowIfNull(rows);
        return ContextCall.Run(context, rows, Run, async: true, cancellationToken).AsTask();

        async ValueTask<long> Run(WriteCall call, IAsyncEnumerable<T> rows)
        {
            var source = rows.GetAsyncEnumerator(cancellationToken);
            await using (source.ConfigureAwait(false))
            {
                return await new BulkInsert<T>(call, null, source, progress).Run().ConfigureAwait(false);
            }
        }
    }

    /// <inheritdoc cref="BulkInsertAsync{T}(DataContext, IEnumerable{T}, IProgress{long}, CancellationToken)"/>
    public static long BulkInsert<T>(this DataContext context, IEnumerable<T> rows, IProgress<long>? progress = null) where T : class =>
        Load(context, rows, progress, async: false, default).Now();

    private static ValueTask<long> Load<T>(
        DataContext context, IEnumerable<T> rows, IProgress<long>? progress, bool async, CancellationToken cancellationToken) where T : class
    {
        ArgumentNullException.ThrowIfNull(rows);
        return ContextCall.Run(context, rows, Run, async, cancellationToken);

        async ValueTask<long> Run(WriteCall call, IEnumerable<T> rows)
        {
            using var source = rows.GetEnumerator();
            return await new BulkInsert<T>(call, source, null, progress).Run().ConfigureAwait(false);
        }
    }
}
