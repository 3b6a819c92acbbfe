using Rowan.Core.Sql;
using static Rowan.Sqlite.Functions.Callbacks;

namespace Rowan.Sqlite.Functions;

/// <summary>The .NET members for times. SQLite's own round to a millisecond, run past the end of a month, and give a null for bad text.</summary>
internal static class TimeCallbacks
{
    public static Callback? Find(MemberName name) => name switch
    {
        { Operation: Operation.NewDate } => Of((int year, int month, int day) => new DateOnly(year, month, day)),
        { Operation: Operation.NewTime } => Of((int hour, int minute, int second) => new TimeOnly(hour, minute, second)),
        { Operation: Operation.Span } when name.On == typeof(long) => Of((long count, long unit) => new TimeSpan(checked(count * unit))),
        { Operation: Operation.Span } => Of((double count, long unit) => new TimeSpan(checked(((long)count * unit) + (long)(count % 1 * unit)))),
        _ when name.On == typeof(DateTime) => OfDateTime(name),
        _ when name.On == typeof(DateTimeOffset) => OfOffset(name.Operation),
        _ when name.On == typeof(DateOnly) => OfDate(name.Operation),
        _ when name.On == typeof(TimeOnly) => OfTime(name.Operation),
        _ => name.On == typeof(TimeSpan) ? OfSpan(name.Operation) : null,
    };

    private static Callback? OfDateTime(MemberName name) => name.Operation switch
    {
        Operation.Year => Of((DateTime t) => t.Year),
        Operation.Month => Of((DateTime t) => t.Month),
        Operation.Day => Of((DateTime t) => t.Day),
        Operation.DayOfYear => Of((DateTime t) => t.DayOfYear),
        Operation.DayOfWeek => Of((DateTime t) => (int)t.DayOfWeek),
        Operation.Hour => Of((DateTime t) => t.Hour),
        Operation.Minute => Of((DateTime t) => t.Minute),
        Operation.Second => Of((DateTime t) => t.Second),
        Operation.Date => Of((DateTime t) => t.Date),
        Operation.Ticks => Of((DateTime t) => t.Ticks),
        Operation.Add => Of((DateTime t, TimeSpan span) => t + span),
        Operation.Subtract => Of((DateTime t, TimeSpan span) => t - span),
        Operation.AddMonths => Of((DateTime t, int months) => t.AddMonths(months)),
        Operation.Since => Of((DateTime t, DateTime start) => t - start),
        Operation.Format => Format<DateTime>(),
        Operation.FromUtc => Of((DateTime t) => new DateTimeOffset(t.Ticks, TimeSpan.Zero)),
        Operation.Convert when name.Target == typeof(DateOnly) => Of((DateTime t) => DateOnly.FromDateTime(t)),
        Operation.Convert when name.Target == typeof(TimeOnly) => Of((DateTime t) => TimeOnly.FromDateTime(t)),
        Operation.Convert when name.Target == typeof(DateTimeOffset) => Of((DateTime t) => new DateTimeOffset(t)),
        _ => null,
    };

    private static Callback? OfOffset(Operation operation) => operation switch
    {
        Operation.Add => Of((DateTimeOffset t, TimeSpan span) => t + span),
        Operation.Subtract => Of((DateTimeOffset t, TimeSpan span) => t - span),
        Operation.AddMonths => Of((DateTimeOffset t, int months) => t.AddMonths(months)),
        Operation.Since => Of((DateTimeOffset t, DateTimeOffset start) => t - start),
        Operation.Convert => Of((DateTimeOffset t) => t.DateTime),
        Operation.ToUtc => Of((DateTimeOffset t) => t.UtcDateTime),
        _ => null,
    };

    private static Callback? OfDate(Operation operation) => operation switch
    {
        Operation.Year => Of((DateOnly d) => d.Year),
        Operation.Month => Of((DateOnly d) => d.Month),
        Operation.Day => Of((DateOnly d) => d.Day),
        Operation.DayOfYear => Of((DateOnly d) => d.DayOfYear),
        Operation.DayOfWeek => Of((DateOnly d) => (int)d.DayOfWeek),
        Operation.Add => Of((DateOnly d, int days) => d.AddDays(days)),
        Operation.AddMonths => Of((DateOnly d, int months) => d.AddMonths(months)),
        Operation.Format => Format<DateOnly>(),
        Operation.Convert => Of((DateOnly d) => d.ToDateTime(TimeOnly.MinValue)),
        _ => null,
    };

    private static Callback? OfTime(Operation operation) => operation switch
    {
        Operation.Hour => Of((TimeOnly t) => t.Hour),
        Operation.Minute => Of((TimeOnly t) => t.Minute),
        Operation.Second => Of((TimeOnly t) => t.Second),
        Operation.Ticks => Of((TimeOnly t) => t.Ticks),
        Operation.Add => Of((TimeOnly t, TimeSpan span) => t.Add(span)),
        Operation.Since => Of((TimeOnly t, TimeOnly start) => t - start),
        Operation.Format => Format<TimeOnly>(),
        Operation.Convert => Of((TimeOnly t) => t.ToTimeSpan()),
        _ => null,
    };

    private static Callback? OfSpan(Operation operation) => operation switch
    {
        Operation.Ticks => Of((TimeSpan s) => s.Ticks),
        Operation.Add => Of((TimeSpan s, TimeSpan other) => s + other),
        Operation.Subtract => Of((TimeSpan s, TimeSpan other) => s - other),
        Operation.Negate => Of((TimeSpan s) => -s),
        Operation.Convert => Of((TimeSpan s) => TimeOnly.FromTimeSpan(s)),
        _ => null,
    };
}
