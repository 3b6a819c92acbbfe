namespace Rowan.Sqlite.Values;

/// <summary>How a column spells points in time: as text, or as a number that the mapping has declared.</summary>
internal sealed class TimeScale
{
    public static readonly TimeScale Text = new("time", 0, 0, 0);

    /// <summary>A double holds today's seconds to the microsecond.</summary>
    public static readonly TimeScale UnixSeconds = new("unixepoch", TimeSpan.TicksPerSecond, 0, TimeSpan.TicksPerMicrosecond);

    /// <summary>SQLite itself reads Julian days to the millisecond.</summary>
    public static readonly TimeScale JulianDays = new("julianday", TimeSpan.TicksPerDay, 2440587.5, TimeSpan.TicksPerMillisecond);

    private readonly long _unit;
    private readonly double _unixEpoch;
    private readonly long _precision;

    private TimeScale(string name, long unit, double unixEpoch, long precision)
    {
        (_unit, _unixEpoch, _precision) = (unit, unixEpoch, precision);
        var reader = new DateTimeType(this, Affinity.Computed);
        Utc = new($"rowan_{name}", reader, (value, buffer) => Cell.Text(IsoTime.Write(value, buffer)));
        Stored = new($"rowan_{name}_of", reader, reader.Store);
        Earliest = new($"rowan_{name}_from", reader, (value, buffer) => Bound(value.Ticks, -1, buffer));
        Latest = new($"rowan_{name}_to", reader, (value, buffer) => Bound(value.Ticks, 1, buffer));
    }

    public static IEnumerable<TimeScale> All => [Text, UnixSeconds, JulianDays];

    /// <summary>The form in which times compare: text, in UTC.</summary>
    public Form<DateTime> Utc { get; }

    /// <summary>The form that Rowan writes.</summary>
    public Form<DateTime> Stored { get; }

    /// <summary>A value below every spelling of a time on this scale.</summary>
    public Form<DateTime> Earliest { get; }

    /// <summary>A value above every spelling of a time on this scale.</summary>
    public Form<DateTime> Latest { get; }

    public IEnumerable<IForm> Forms => [Utc, Stored, Earliest, Latest];

    /// <summary>Text is read on every scale, because computed times are text.</summary>
    public Moment Read(Cell cell)
    {
        if (cell.Class == StorageClass.Text && IsoTime.TryRead(cell.Bytes, out var moment)) return moment;
        if (_unit == 0)
        {
            throw cell.IsNot(cell.Class is StorageClass.Integer or StorageClass.Real
                ? "a time, unless HasColumnType declares the column as \"unixepoch\" or \"julianday\""
                : "a time such as 2024-03-01 10:00:00");
        }

        var steps = Math.Round((SqliteTypes.Double.Read(cell) - _unixEpoch) * (_unit / _precision));
        var ticks = cell.Class == StorageClass.Integer && this == UnixSeconds ? checked(cell.Integer * _unit) : checked((long)steps * _precision);
        return new(new Moment(DateTime.UnixEpoch, TimeSpan.FromTicks(-ticks)).Utc, TimeSpan.Zero);
    }

    /// <summary>A time as this scale's number, cut to whole seconds or, for Julian days, milliseconds.</summary>
    public Cell Number(long ticks) => this == UnixSeconds
        ? Cell.Of(ticks / _unit - DateTime.UnixEpoch.Ticks / _unit)
        : Cell.Of(_unixEpoch + (double)(ticks / _precision - DateTime.UnixEpoch.Ticks / _precision) / (_unit / _precision));

    /// <summary>Text shows a clock that is at most 14 hours from UTC. After its date comes a space, a T or nothing, and all sort before a tilde.</summary>
    private Cell Bound(long ticks, int direction, Span<byte> buffer)
    {
        if (_unit != 0) return Number(ticks + direction * TimeSpan.TicksPerSecond);
        var clock = new DateTime(Math.Clamp(ticks + direction * 14 * TimeSpan.TicksPerHour, 0, DateTime.MaxValue.Ticks));
        return Cell.Text(clock, buffer, direction > 0 ? "yyyy-MM-dd~" : clock.Hour == 0 ? "yyyy-MM-dd" : "yyyy-MM-dd HH");
    }
}
