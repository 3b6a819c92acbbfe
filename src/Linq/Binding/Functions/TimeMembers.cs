using Rowan.Core.Sql;

namespace Rowan.Linq.Binding.Functions;

/// <summary>The members of <see cref="DateTime"/>, <see cref="DateTimeOffset"/>, <see cref="DateOnly"/> and <see cref="TimeOnly"/>.</summary>
internal static class TimeMembers
{
    public static bool IsTime(Type type) =>
        type == typeof(DateTime) || type == typeof(DateTimeOffset) || type == typeof(DateOnly) || type == typeof(TimeOnly);

    public static SqlExpr? Translate(MemberUse use)
    {
        if (!IsTime(use.Owner)) return null;
        if (!use.HasInstance) return Make(use);
        return use[0] is { } time ? Part(use, time) ?? Moved(use, time) ?? Instant(use, time) : null;
    }

    /// <summary>What the calendar and the clock show.</summary>
    private static SqlExpr? Part(MemberUse use, SqlExpr time)
    {
        var sql = use.Sql;
        var clock = use.Owner == typeof(DateTimeOffset) ? sql.To<DateTime>(time) : time;
        return use.Signature switch
        {
            "Year" or "Month" or "Day" or "DayOfYear" or "Hour" or "Minute" or "Second" or "Date" or "Ticks" =>
                use.Apply(Enum.Parse<Operation>(use.Name), clock),
            "DayOfWeek" => Enums.FromNumber(sql, sql.Apply<int>(Operation.DayOfWeek, clock), typeof(DayOfWeek)),
            "Millisecond" => TimeSpanMembers.Count(sql, clock, TimeSpan.TicksPerMillisecond, 1000),
            "Microsecond" => TimeSpanMembers.Count(sql, clock, TimeSpan.TicksPerMicrosecond, 1000),
            "Nanosecond" => sql.Apply(Operation.Multiply, TimeSpanMembers.Count(sql, clock, 1, 10), sql.Literal(100)),
            "DayNumber" => TimeSpanMembers.Count(sql, sql.To<DateTime>(clock), TimeSpan.TicksPerDay),
            "DateTime" => clock,
            "TimeOfDay" or "ToTimeSpan()" => sql.To<TimeSpan>(sql.To<TimeOnly>(clock)),
            "ToDateTime(TimeOnly)" => At(sql, time, use[1]),
            "IsBetween(TimeOnly, TimeOnly)" =>
                sql.Compare(Arithmetic.Subtract(sql, time, use[1]), Comparison.Less, Arithmetic.Subtract(sql, use[2], use[1])),
            _ => null,
        };
    }

    private static SqlExpr? Moved(MemberUse use, SqlExpr time)
    {
        var sql = use.Sql;
        return use.Signature switch
        {
            "AddYears(int)" => use.Apply(Operation.AddMonths, time, use[1] is SqlLiteral { Value: int years and > -10_000 and < 10_000 }
                ? sql.Literal(years * 12)
                : sql.Apply(Operation.Multiply, use[1], sql.Literal(12))),
            "AddMonths(int)" => use.Is(Operation.AddMonths),
            "AddDays(int)" or "Add(TimeSpan)" => use.Is(Operation.Add),
            "Subtract(TimeSpan)" or "Subtract(DateTime)" or "Subtract(DateTimeOffset)" => Arithmetic.Subtract(sql, time, use[1]),
            ['A', 'd', 'd', ..] when use.Operands.Count == 2 && TimeSpanMembers.TicksOf(use.Name[3..]) is { } unit =>
                use.Apply(Operation.Add, time, use.Owner == typeof(TimeOnly)
                    ? TimeSpanMembers.From(sql, use[1], unit)
                    : sql.Apply<TimeSpan>(Operation.Span, use[1], sql.Literal(unit))),
            _ => null,
        };
    }

    /// <summary>The members of <see cref="DateTimeOffset"/> that look at the instant, not at its clock.</summary>
    private static SqlExpr? Instant(MemberUse use, SqlExpr time)
    {
        if (use.Owner != typeof(DateTimeOffset)) return null;
        var (sql, utc) = (use.Sql, use.Sql.Apply<DateTime>(Operation.ToUtc, time));
        SqlExpr? SinceEpoch(long unit) =>
            sql.Apply(
                Operation.Subtract,
                sql.Apply(Operation.Divide, sql.Apply<long>(Operation.Ticks, utc), sql.Literal(unit)),
                sql.Literal(DateTime.UnixEpoch.Ticks / unit));

        return use.Signature switch
        {
            "UtcDateTime" => utc,
            "UtcTicks" => use.Apply(Operation.Ticks, utc),
            "Offset" => Arithmetic.Subtract(sql, sql.To<DateTime>(time), utc),
            "ToUniversalTime()" => use.Apply(Operation.FromUtc, utc),
            "ToUnixTimeSeconds()" => SinceEpoch(TimeSpan.TicksPerSecond),
            "ToUnixTimeMilliseconds()" => SinceEpoch(TimeSpan.TicksPerMillisecond),
            _ => null,
        };
    }

    /// <summary>Constructors and static members.</summary>
    private static SqlExpr? Make(MemberUse use)
    {
        var sql = use.Sql;
        SqlExpr? Date() => sql.Apply<DateOnly>(Operation.NewDate, use[0], use[1], use[2]);
        SqlExpr? Time(int at) =>
            sql.Apply<TimeOnly>(Operation.NewTime, use[at], use[at + 1], use.Operands.Count > at + 2 ? use[at + 2] : sql.Literal(0));
        SqlExpr? Plus(SqlExpr? time, int at, long unit) => sql.Apply(Operation.Add, time, TimeSpanMembers.From(sql, use[at], unit));
        SqlExpr? FromEpoch(long unit) => use.Apply(Operation.FromUtc, Plus(sql.Literal(new DateTime(1970, 1, 1)), 0, unit));

        return $"{use.Owner.Name}.{use.Signature}" switch
        {
            "DateOnly.new(int, int, int)" or "DateTime.new(int, int, int)" => sql.To(use.Type, Date()),
            "DateTime.new(int, int, int, int, int, int)" => At(sql, Date(), Time(3)),
            "DateTime.new(int, int, int, int, int, int, int)" => Plus(At(sql, Date(), Time(3)), 6, TimeSpan.TicksPerMillisecond),
            "DateTime.new(DateOnly, TimeOnly)" => At(sql, use[0], use[1]),
            "DateTime.new(long)" => Plus(sql.Literal(DateTime.MinValue), 0, 1),
            "TimeOnly.new(int, int)" or "TimeOnly.new(int, int, int)" => Time(0),
            "TimeOnly.new(int, int, int, int)" => Plus(Time(0), 3, TimeSpan.TicksPerMillisecond),
            "DateOnly.FromDateTime(DateTime)" or "TimeOnly.FromDateTime(DateTime)" => sql.To(use.Type, use[0]),
            "TimeOnly.FromTimeSpan(TimeSpan)" or "DateTimeOffset.new(DateTime)" => sql.To(use.Type, use[0]),
            "DateOnly.FromDayNumber(int)" => use.Apply(Operation.Add, sql.Literal(DateOnly.MinValue), use[0]),
            "DateTimeOffset.new(DateTime, TimeSpan)" when use.TryFix(1, out TimeSpan offset) && offset == TimeSpan.Zero =>
                use.Apply(Operation.FromUtc, use[0]),
            "DateTimeOffset.FromUnixTimeSeconds(long)" => FromEpoch(TimeSpan.TicksPerSecond),
            "DateTimeOffset.FromUnixTimeMilliseconds(long)" => FromEpoch(TimeSpan.TicksPerMillisecond),
            "DateTime.DaysInMonth(int, int)" => DaysInMonth(sql, use[0], use[1]),
            "DateTime.IsLeapYear(int)" => sql.Compare(DaysInMonth(sql, use[0], sql.Literal(2)), Comparison.Equal, sql.Literal(29)),
            _ => null,
        };
    }

    private static SqlExpr? At(Calculator sql, SqlExpr? date, SqlExpr? time) =>
        sql.Apply(Operation.Add, sql.To<DateTime>(date), sql.To<TimeSpan>(time));

    /// <summary>Adding months to the 31st of January stops at the last day of each.</summary>
    private static SqlExpr? DaysInMonth(Calculator sql, SqlExpr? year, SqlExpr? month)
    {
        var january = sql.Apply<DateOnly>(Operation.NewDate, year, sql.Literal(1), sql.Literal(31));
        return sql.Apply<int>(Operation.Day, sql.Apply(Operation.AddMonths, january, sql.Apply(Operation.Subtract, month, sql.Literal(1))));
    }
}
