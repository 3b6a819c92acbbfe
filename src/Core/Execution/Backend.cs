using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.ExceptionServices;

namespace Rowan.Core.Execution;

/// <summary>What all sessions of one database share.</summary>
internal sealed class Backend(Driver driver, bool isReadOnly, StatementObserver[] observers)
{
    private int _disposed;

    public Driver Driver => driver;

    public bool IsReadOnly => isReadOnly;

    public StatementObserver[] Observers => observers;

    public Replica[] Replicas { get; } = Replica.AllOf(driver);

    public bool IsDisposed => Volatile.Read(ref _disposed) != 0;

    /// <summary>The error that the user is to see.</summary>
    public Exception Translate(Exception error) => driver.Translate(error) ?? error;

    /// <summary>Throws the error that the user is to see, with its stack trace.</summary>
    [DoesNotReturn]
    public void Throw(Exception error) => ExceptionDispatchInfo.Throw(Translate(error));

    /// <summary>Asks each server, the primary first, whether it answers.</summary>
    public async Task<IReadOnlyList<ServerHealth>> Probe(CancellationToken cancellationToken)
    {
        return await Task.WhenAll([Check(driver.Primary, true), .. driver.Replicas.Select(replica => Check(replica, false))]).ConfigureAwait(false);

        async Task<ServerHealth> Check(Server server, bool isPrimary)
        {
            var started = Stopwatch.GetTimestamp();
            var error = await Replica.Ping(server, cancellationToken).ConfigureAwait(false);
            return new(server.Name, isPrimary, Stopwatch.GetElapsedTime(started), error);
        }
    }

    public ValueTask Dispose(bool async) => Interlocked.Exchange(ref _disposed, 1) == 0 ? driver.Dispose(async) : default;
}

/// <summary>One server's answer to a probe. It is healthy if there is no error.</summary>
internal sealed record ServerHealth(string Server, bool IsPrimary, TimeSpan Elapsed, Exception? Error);
