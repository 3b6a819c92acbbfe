namespace Rowan;

/// <summary>One page of a query.</summary>
/// <param name="Items">Its rows.</param>
/// <param name="Next">The opaque, URL-safe cursor of the next page; null on the last.</param>
public sealed record Page<T>(IReadOnlyList<T> Items, string? Next);
