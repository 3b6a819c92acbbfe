using System.Globalization;
using Rowan.Sqlite.Values;
using SQLitePCL;

namespace Rowan.Sqlite.Functions;

/// <summary>A .NET member as SQLite calls it. No argument is null.</summary>
internal delegate void Callback(sqlite3_context context, ReadOnlySpan<sqlite3_value> arguments);

/// <summary>Makes callbacks out of typed functions. Arguments are read just as columns are.</summary>
internal static class Callbacks
{
    /// <summary>A decimal with its own scale, which decides the scale of a result. A stored one has its zeros trimmed.</summary>
    public static readonly Form<decimal> ScaledDecimal = new("", SqliteTypes.Decimal, (value, buffer) => Cell.Text(value, buffer));

    public static Callback Of<T, TResult>(Func<T, TResult> body) => (context, a) => Return(context, body(Read<T>(a[0])));

    public static Callback Of<T1, T2, TResult>(Func<T1, T2, TResult> body) => (context, a) => Return(context, body(Read<T1>(a[0]), Read<T2>(a[1])));

    public static Callback Of<T1, T2, T3, TResult>(Func<T1, T2, T3, TResult> body) => (context, a) => Return(context, body(Read<T1>(a[0]), Read<T2>(a[1]), Read<T3>(a[2])));

    public static Callback Overloads(int fewest, Callback shorter, Callback longer) => (context, a) => (a.Length == fewest ? shorter : longer)(context, a);

    public static Callback Format<T>()
        where T : IFormattable =>
        Overloads(1, Of((T value) => value.ToString(null, CultureInfo.InvariantCulture)), Of((T value, string pattern) => value.ToString(pattern, CultureInfo.InvariantCulture)));

    public static bool IsNull(sqlite3_value value) => raw.sqlite3_value_type(value) == raw.SQLITE_NULL;

    public static T Read<T>(sqlite3_value value)
    {
        try
        {
            return Stored<T>.Type.Read(value);
        }
        catch (Exception error) when (FunctionErrors.IsUnreadable(error))
        {
            throw ValueFunctions.Unreadable(error, place: null);
        }
    }

    /// <summary>A result that is not set is NULL.</summary>
    public static void Return<T>(sqlite3_context context, T value)
    {
        if (value is double.NaN or float.NaN) throw new NotFiniteNumberException("A computation in the query has no number as its result, and SQLite has no NaN.", double.NaN);
        if (value is not null) Stored<T>.Type.Return(context, value);
    }

    private static class Stored<T>
    {
        public static readonly SqliteType<T> Type = (SqliteType<T>)(typeof(T) == typeof(decimal) ? ScaledDecimal : SqliteTypes.Find(typeof(T), null)!);
    }
}
