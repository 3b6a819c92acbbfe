namespace Rowan;

/// <summary>A statement that a preview would have sent.</summary>
/// <param name="Sql">Its text.</param>
/// <param name="Parameters">Its values in the order of their numbers, after any converter.</param>
public sealed record Statement(string Sql, IReadOnlyList<object?> Parameters)
{
    /// <summary>The text, without the values.</summary>
    public override string ToString() => Sql;
}
