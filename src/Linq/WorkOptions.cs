using Rowan.Core.Execution;

namespace Rowan;

/// <summary>The settings of one <see cref="UnitOfWork"/>.</summary>
public sealed class WorkOptions
{
    /// <summary>Saves on dispose. Dispose cannot see an exception, so it saves only the entities that <c>MarkDirty</c> named.</summary>
    public bool SaveMarkedOnDispose { get; init; }

    /// <summary>
    /// A token from <see cref="UnitOfWork.GetWriteTokenAsync"/>: reads will show the writes that it stands for. Null or empty asks for nothing.
    /// </summary>
    public string? ReadAfter { get; init; }

    internal LogPosition? Position() => string.IsNullOrEmpty(ReadAfter)
        ? null
        : LogPosition.FromToken(ReadAfter)
            ?? throw new FormatException(
                "WorkOptions.ReadAfter is damaged, or is from another version. Pass what GetWriteToken returned, unchanged, or null.");
}
