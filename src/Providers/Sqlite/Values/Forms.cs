using Rowan.Core.Values;

namespace Rowan.Sqlite.Values;

/// <summary>Every form that has a SQL function.</summary>
internal static class Forms
{
    public static readonly Form<decimal> Integer = new("rowan_integer", SqliteTypes.Decimal, (value, buffer) => IntegerType.Store(Exact.Integer<Int128>(value), buffer));

    public static readonly Form<double> Double = new("rowan_double", SqliteTypes.Double, SqliteTypes.Double.Store);

    public static readonly Form<float> Single = new("rowan_float", SqliteTypes.Single, SqliteTypes.Single.Store);

    public static readonly Form<bool> Bool = new("rowan_bool", SqliteTypes.Bool, SqliteTypes.Bool.Store);

    public static readonly Form<decimal> Decimal = new("rowan_decimal", SqliteTypes.Decimal, (value, buffer) => Cell.Text(Exact.Trim(value), buffer)) { IsCollated = true };

    /// <summary>The INTEGER or REAL nearest to a decimal.</summary>
    public static readonly Form<decimal> Number = new("rowan_number", SqliteTypes.Decimal, (value, _) => DecimalType.Nearest(value));

    public static readonly Form<decimal> Unrounded = new("rowan_unrounded", SqliteTypes.Decimal, (value, _) => DecimalType.Unrounded(value));

    public static readonly Form<Guid> Guid = new("rowan_guid", SqliteTypes.Guid, SqliteTypes.Guid.Store);
    public static readonly Form<DateTime> DayOrTime = new("rowan_day_or_time", SqliteTypes.DateTime, SqliteTypes.DayOrTime.Store);

    public static readonly Form<TimeOnly> TimeOfDay = new("rowan_time_of_day", SqliteTypes.TimeOnly, SqliteTypes.TimeOnly.Store);

    public static readonly Form<TimeSpan> Duration = new("rowan_duration", SqliteTypes.TimeSpan, SqliteTypes.TimeSpan.Store) { IsCollated = true };

    public static IEnumerable<IForm> All =>
    [
        Integer, Double, Single, Bool, Decimal, Number, Unrounded, Guid, DayOrTime, TimeOfDay, Duration,
        .. TimeScale.All.SelectMany(scale => scale.Forms),
    ];
}
