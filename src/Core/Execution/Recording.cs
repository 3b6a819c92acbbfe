namespace Rowan.Core.Execution;

/// <summary>
/// The statements of a preview. It follows the flow of control, so that every session reached from the callback records
/// instead of running. A statement with no result is recorded and passed over; one whose rows are needed ends the callback.
/// </summary>
internal sealed class Recording
{
    private static readonly AsyncLocal<Recording?> Ambient = new();
    private static volatile bool s_everStarted;

    private readonly List<Command> _commands = [];
    private readonly Stack<Action> _undo = [];

    /// <summary>The preview that the caller is in. A process that never previews pays for one static read.</summary>
    public static Recording? Current => s_everStarted ? Ambient.Value : null;

    public static async ValueTask<IReadOnlyList<Command>> Of(Func<ValueTask> body)
    {
        var recording = new Recording();
        s_everStarted = true;
        Ambient.Value = recording;
        try
        {
            await body().ConfigureAwait(false);
        }
        catch (Exception error) when (error.GetBaseException() is Stop)
        {
            // The callback got as far as it can without results.
        }
        finally
        {
            while (recording._undo.TryPop(out var undo))
            {
                undo();
            }
        }

        lock (recording._commands)
        {
            return [.. recording._commands];
        }
    }

    public void Add(Command command)
    {
        lock (_commands)
        {
            _commands.Add(command with { Arguments = [.. command.Arguments] });
        }
    }

    /// <summary>Has the action run when the preview ends, latest first.</summary>
    public void AtEnd(Action undo) => _undo.Push(undo);

    /// <summary>Records statements whose results are needed. Throw what it returns.</summary>
    public Exception StopAt(params IReadOnlyList<Command> commands)
    {
        foreach (var command in commands)
        {
            Add(command);
        }

        return new Stop();
    }

    private sealed class Stop() : Exception("A preview ends at the first statement whose result is needed. Let this exception pass.");
}
