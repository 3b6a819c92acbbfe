namespace Rowan.Linq.Execution;

/// <summary>How an operator such as <c>First</c> or <c>SingleOrDefault</c> takes its value from the rows. It throws what LINQ throws.</summary>
internal readonly record struct Pick(bool IsSingle, bool AllowsNone, bool IsIndexed)
{
    public static InvalidOperationException TooMany() => new("Sequence contains more than one element");

    public static InvalidOperationException NoValue(Type type) =>
        new($"Sequence contains no elements, or a value is null, and {type.Name} cannot be null. Cast the value to {type.Name}? in the query.");

    public T None<T>(T fallback) => AllowsNone ? fallback : throw (IsIndexed ? new ArgumentOutOfRangeException(null, "The index is past the rows of the query.") : new InvalidOperationException("Sequence contains no elements"));

    public T From<T>(List<T> rows, T fallback) => rows.Count == 0 ? None(fallback) : rows.Count > 1 && IsSingle ? throw TooMany() : rows[0];
}
