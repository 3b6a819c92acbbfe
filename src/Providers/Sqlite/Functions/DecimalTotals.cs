using Microsoft.Data.Sqlite;
using Rowan.Core.Values;
using Rowan.Sqlite.Values;
using SQLitePCL;

namespace Rowan.Sqlite.Functions;

/// <summary>Exact sums and averages of decimals. SQLite's own would go through doubles.</summary>
internal static class DecimalTotals
{
    public const string Sum = "rowan_sum";
    public const string Average = "rowan_avg";

    /// <summary>One group of twelve digits of a decimal, as an integer that SQLite can add.</summary>
    public const string Digits = "rowan_digits";

    /// <summary>The decimal that the sums of all the groups come to.</summary>
    public const string FromDigits = "rowan_from_digits";

    public const int Groups = 5;

    /// <summary>The last place of each group.</summary>
    private static readonly decimal[] Places = [1e20m, 1e8m, 1e-4m, 1e-16m, 1e-28m];

    public static void Register(sqlite3 connection)
    {
        Aggregate(connection, Sum, total => total.Sum);
        Aggregate(connection, Average, total => total.Sum / total.Count);
        ValueFunctions.Define(connection, Digits, ReturnDigits);
        ValueFunctions.Define(connection, FromDigits, ReturnFromDigits);
    }

    private static void Aggregate(sqlite3 connection, string name, Func<Total, decimal> result) => SqliteException.ThrowExceptionForRC(
        raw.sqlite3_create_function(connection, name, -1, raw.SQLITE_DETERMINISTIC, null, Add, (context, _) =>
        {
            if (context.state is Total { Count: > 0 } total) Callbacks.Return(context, result(total));
        }),
        connection);

    private static void Add(sqlite3_context context, object userData, sqlite3_value[] arguments)
    {
        try
        {
            if (Callbacks.IsNull(arguments[0])) return;
            var total = (Total)(context.state ??= new Total());
            total.Sum += Term(arguments);
            total.Count++;
        }
        catch (Exception error)
        {
            FunctionErrors.Fail(context, error);
        }
    }

    private static decimal Term(sqlite3_value[] arguments)
    {
        try
        {
            return SqliteTypes.Decimal.Read(arguments[0]);
        }
        catch (Exception error) when (FunctionErrors.IsUnreadable(error))
        {
            throw ValueFunctions.Unreadable(error, arguments);
        }
    }

    private static void ReturnDigits(sqlite3_context context, sqlite3_value[] arguments)
    {
        if (Callbacks.IsNull(arguments[0])) return;
        var (value, group) = (Callbacks.Read<decimal>(arguments[0]), Callbacks.Read<int>(arguments[1]));
        if (group > 0) value %= Places[group - 1];
        Callbacks.Return(context, (long)((value - (value % Places[group])) / Places[group]));
    }

    private static void ReturnFromDigits(sqlite3_context context, sqlite3_value[] arguments)
    {
        if (!Callbacks.IsNull(arguments[0])) Callbacks.Return(context, Exact.Trim(Places.Select((place, group) => place * Callbacks.Read<long>(arguments[group])).Sum()));
    }

    private sealed class Total
    {
        public decimal Sum { get; set; }

        public long Count { get; set; }
    }
}
