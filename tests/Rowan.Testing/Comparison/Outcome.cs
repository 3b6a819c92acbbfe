using System.Data.Common;

namespace Rowan.Testing;

/// <summary>What a query gave: a snapshot of its result, or its error.</summary>
internal sealed record Outcome(string? Result, Exception? Error)
{
    public static async Task<Outcome> Of<T>(Func<Task<T>> run, bool ordered)
    {
        try
        {
            return new(Snapshot.Of(await run(), ordered), null);
        }
        catch (Exception error)
        {
            return new(null, error);
        }
    }

    /// <summary>Whether a database may give that where LINQ to Objects gave this. Errors that only a bug can cause match nothing.</summary>
    public bool Admits(Outcome actual) => Error switch
    {
        null => Result == actual.Result,
        MissingValueException => actual.Error is ValueConversionException,
        ArithmeticException => actual.Error is ArithmeticException or DbException or ValueConversionException,
        InvalidOperationException or ArgumentOutOfRangeException or InvalidCastException or FormatException => Error.GetType() == actual.Error?.GetType(),
        _ => false,
    };

    public override string ToString() => Result ?? Error!.ToString();
}
