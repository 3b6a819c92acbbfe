namespace Rowan.Cli.Scaffolding;

/// <summary>The flags of <c>rowan scaffold</c> that shape the source.</summary>
internal sealed record ScaffoldOptions(string Output)
{
    public string? Namespace { get; init; }

    public string? BaseClass { get; init; }

    public bool ReadOnly { get; init; }

    public bool Lazy { get; init; }

    public bool KeepPlurals { get; init; }

    public bool Accessors { get; init; }
}
