using System.Diagnostics;
using Rowan.Core.Execution;

namespace Rowan;

/// <summary>A statement that was sent to the database. It holds no parameter values.</summary>
public sealed class StatementEvent
{
    private readonly (StatementObserver Observer, object? State)[] _observers;
    private readonly long _started;

    private StatementEvent(StatementObserver[] observers, Command command, Lease lease)
    {
        Command = command;
        Server = lease.ServerName;
        Database = lease.Connection.Database;
        _observers = new (StatementObserver, object?)[observers.Length];
        for (var i = 0; i < observers.Length; i++)
        {
            _observers[i] = (observers[i], observers[i].Started(this));
        }

        _started = Stopwatch.GetTimestamp();
    }

    /// <summary>Its text, with placeholders for the parameters.</summary>
    public string Sql => Command.Sql;

    /// <summary>Where it ran: "host:port", or the file.</summary>
    public string Server { get; }

    /// <summary>The name of the database on that server.</summary>
    public string Database { get; }

    /// <summary>From sending it to closing its result. For a stream that includes the loop around it.</summary>
    public TimeSpan Elapsed { get; private set; }

    /// <summary>Why it failed, or null if it did not.</summary>
    public Exception? Error { get; private set; }

    internal Command Command { get; }

    /// <summary>Null, at no cost, when nobody listens.</summary>
    internal static StatementEvent? Start(StatementObserver[] observers, in Command command, Lease lease)
    {
        foreach (var observer in observers)
        {
            if (observer.IsListening) return new(observers, command, lease);
        }

        return null;
    }

    internal void Finish(Exception? error)
    {
        Elapsed = Stopwatch.GetElapsedTime(_started);
        Error = error;
        foreach (var (observer, state) in _observers)
        {
            observer.Finished(this, state);
        }
    }
}
