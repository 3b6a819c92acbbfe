using System.Data.Common;

namespace Rowan.Core.Execution;

/// <summary>The errors that every driver gives in the same words.</summary>
internal static class Refusals
{
    public static ReadOnlyException ReadOnly(Exception? cause = null) =>
        new("This database was opened with ReadOnly(), so it refuses every write. Open another RowanDatabase without it to write.", cause);

    public static ReadOnlyException View(string detail, Exception cause) =>
        new($"The database refused to write to a view: {detail}. Write to the table beneath it, or give the view an INSTEAD OF trigger.", cause);

    public static ConstraintViolationException Constraint(ConstraintKind kind, string detail, Exception cause)
    {
        var advice = kind switch
        {
            ConstraintKind.Unique => "A row with that key exists: change the value, or use Upsert or GetOrCreate.",
            ConstraintKind.ForeignKey => "Write a parent before its children, and delete children before their parent.",
            ConstraintKind.NotNull => "Give that member a value.",
            _ => "Change the values so that they pass the check.",
        };
        return new(kind, $"The database refused the write: {detail}. {advice}", cause);
    }

    public static InvalidOperationException TransactionFailed(Exception? cause = null) => new(
        "An earlier error has made the database give up this transaction, so none of it is stored. Dispose it and start again. "
        + "To go on after a statement that may fail, run that statement in a nested transaction.",
        cause);

    public static InvalidOperationException TransactionLeftOpen() =>
        new("The SQL began a transaction and did not end it, so that was rolled back. End it with COMMIT in the same call, or use TransactionAsync.");

    public static InvalidOperationException TransactionControl(string word) =>
        new($"The SQL holds a {word} statement, but a transaction is already open. Remove it, or run the SQL outside the transaction.");

    public static T Require<T>(DbConnection? connection) where T : DbConnection =>
        connection as T ?? throw new ArgumentException($"This database needs a connection of type {typeof(T).Name}, but was given {connection?.GetType().Name ?? "null"}.");

    public static ArgumentException NulCharacter() =>
        new("The SQL holds a NUL character, at which the database would stop reading. If it came from a file, check the file's encoding.");

    public static ArgumentException ConnectionString(string example) =>
        new($"The connection string is malformed, or has an unknown keyword or a bad value. It is not shown, as it may hold a password. It should look like \"{example}\".");
}
