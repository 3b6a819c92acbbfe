using Npgsql;
using Rowan.Core.Sql;
using Rowan.PostgreSql.Functions;

namespace Rowan.PostgreSql.Values;

/// <summary>
/// Fails an UPDATE whose computed value its column would change. Plain SQL cannot raise an error, so the statement casts
/// the message to a number, and the server quotes it back in its complaint.
/// </summary>
internal static class ComputedMisfit
{
    private const string Start = "Cannot store the value that was computed for ", End = " Nothing was changed.";

    /// <summary>The value, or an error where the test of it holds. The subquery keeps the planner from casting in advance.</summary>
    public static SqlExpr Refused(SqlExpr value, string test, string reason)
    {
        var message = Templates.Sent(
            $"{Start}{value.Type.Column?.Describe() ?? "a column"}: {reason}. Round or cut it in the query.{End}", new(PostgresTypes.String));
        var failure = value.Type.Store is StringType ? "(SELECT {1})::integer::text" : "(SELECT {1})::integer";
        return Templates.Reusing($"CASE WHEN {test} THEN {failure} ELSE {{0}} END", [value, message], value.Type);
    }

    /// <summary>Null for any other error. The words around the message are in the server's language.</summary>
    public static ValueConversionException? Translate(PostgresException error)
    {
        var text = error.MessageText;
        var (from, to) = (text.IndexOf(Start, StringComparison.Ordinal), text.LastIndexOf(End, StringComparison.Ordinal));
        return from >= 0 && to > from ? new(text[from..(to + End.Length)], error) : null;
    }
}
