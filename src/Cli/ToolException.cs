namespace Rowan.Cli;

/// <summary>A fault that the user can mend. Its message is the one line that the tool prints, and never holds a password.</summary>
internal sealed class ToolException(string message) : Exception(message);
