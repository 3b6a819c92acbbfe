using System.Globalization;
using Npgsql;

namespace Rowan.Tests.Linq.Binding.Functions;

public sealed class TimeTests
{
    private static readonly DateTime[] Times =
    [
        new(2024, 1, 31), new(2024, 2, 29, 13, 14, 15, 500), new(2023, 12, 31, 23, 59, 59, 999, 999), new(1969, 7, 20, 20, 17, 40, 1), new(2024, 3, 10, 6, 30, 0), DateTime.MinValue,
    ];

    private static readonly TimeSpan[] Spans = [TimeSpan.Zero, new(1, 2, 3, 4, 500, 6), new(-1, -30, 0), new(400, 0, 0, 0)];

    [Theory, Engines("timestamp"), Engines("timestamptz")]
    public Task A_datetime_has_its_parts_and_moves_as_in_csharp(Engine engine, string column) => new Grid<DateTime, int>(Times, [1, -13, 25]) { Column = column }.Check(
        engine,
        (a, b) => a.Year, (a, b) => a.Month, (a, b) => a.Day, (a, b) => a.DayOfYear, (a, b) => a.DayOfWeek, (a, b) => a.Hour, (a, b) => a.Minute, (a, b) => a.Second,
        (a, b) => a.Millisecond, (a, b) => a.Microsecond, (a, b) => a.Nanosecond, (a, b) => a.Ticks, (a, b) => a.Date, (a, b) => a.TimeOfDay, (a, b) => a.Date == a,
        (a, b) => a.AddYears(b), (a, b) => a.AddMonths(b), (a, b) => a.AddDays(b), (a, b) => a.AddHours(b / 4.0), (a, b) => a.AddMinutes(b), (a, b) => a.AddSeconds(b),
        (a, b) => a.AddMilliseconds(b), (a, b) => a.AddTicks(b * 10), (a, b) => a.AddDays(b) > new DateTime(2024, 2, 1), (a, b) => a - new DateTime(2000, 1, 1),
        (a, b) => DateOnly.FromDateTime(a), (a, b) => TimeOnly.FromDateTime(a), (a, b) => a.DayOfWeek == DayOfWeek.Sunday, (a, b) => a.DayOfWeek.ToString(),
        (a, b) => a.ToString("yyyy-MM-ddTHH:mm:ss.fff", CultureInfo.InvariantCulture), (a, b) => a.ToString(CultureInfo.InvariantCulture), (a, b) => ((DateTimeOffset)a).Year);

    [Theory, Engines]
    public Task Times_are_built_from_their_parts(Engine engine) => Grid.Of([1900, 2000, 2023, 2024], [1, 2, 12]).Check(
        engine,
        (a, b) => new DateTime(a, b, 28), (a, b) => new DateTime(a, b, 1, b, 30, 59), (a, b) => new DateTime(a, 1, 1, 0, 0, 0, b), (a, b) => new DateTime(a * 300_000_000_000_000 + 10),
        (a, b) => new DateOnly(a, b, 3), (a, b) => new TimeOnly(b, a % 60), (a, b) => DateOnly.FromDayNumber(a), (a, b) => DateTime.DaysInMonth(a, b), (a, b) => DateTime.IsLeapYear(a),
        (a, b) => new TimeSpan(a, b, 7), (a, b) => new TimeSpan(b, 1, 2, 3, a), (a, b) => TimeSpan.FromDays(b), (a, b) => TimeSpan.FromMinutes(a / 8.0), (a, b) => TimeSpan.FromSeconds(a),
        (a, b) => DateTimeOffset.FromUnixTimeSeconds(a * 1000L), (a, b) => new DateTime(1900, 1, 1).AddMinutes(a % 25));

    [Theory, Engines]
    public Task An_instant_has_its_parts_and_its_unix_time(Engine engine) =>
        Grid.Of([.. Times[..^1].Select(time => new DateTimeOffset(time, TimeSpan.FromHours(engine.Pick(-5.5, 0))))], Spans).Check(
            engine,
            (a, b) => a.Year, (a, b) => a.Hour, (a, b) => a.Millisecond, (a, b) => a.Date, (a, b) => a.DateTime, (a, b) => a.UtcDateTime, (a, b) => a.Offset, (a, b) => a.UtcTicks,
            (a, b) => a.TimeOfDay, (a, b) => a.ToUniversalTime().Hour, (a, b) => a.ToUnixTimeSeconds(), (a, b) => a.ToUnixTimeMilliseconds(),
            (a, b) => a + b, (a, b) => a - b, (a, b) => a.AddMonths(1), (a, b) => a.AddDays(1.5), (a, b) => a - DateTimeOffset.UnixEpoch);

    [Theory, Engines]
    public Task Dates_and_clocks_move_and_wrap(Engine engine) => Grid.Of([.. Times.Select(DateOnly.FromDateTime)], [TimeOnly.MinValue, new(23, 59, 59, 999), new(6, 30)]).Check(
        engine,
        (a, b) => a.Year, (a, b) => a.Month, (a, b) => a.Day, (a, b) => a.DayOfWeek, (a, b) => a.DayOfYear, (a, b) => a.DayNumber, (a, b) => a.AddDays(30), (a, b) => a.AddMonths(1),
        (a, b) => a.AddYears(1), (a, b) => a.ToDateTime(b), (a, b) => a.ToString("yyyyMM", CultureInfo.InvariantCulture),
        (a, b) => b.Hour, (a, b) => b.Minute, (a, b) => b.Second, (a, b) => b.Millisecond, (a, b) => b.Ticks, (a, b) => b.AddHours(-7.5), (a, b) => b.Add(new TimeSpan(1, 1, 0, 0)),
        (a, b) => b - new TimeOnly(7, 0), (a, b) => b.ToTimeSpan(), (a, b) => b.IsBetween(new(22, 0), new(6, 30)), (a, b) => b.ToString("HH:mm", CultureInfo.InvariantCulture));

    [Theory, Engines]
    public Task A_span_has_its_parts_and_its_totals(Engine engine) => Grid.Of(Spans, [TimeSpan.FromHours(25), TimeSpan.FromSeconds(-1)]).Check(
        engine,
        (a, b) => a.Days, (a, b) => a.Hours, (a, b) => a.Minutes, (a, b) => a.Seconds, (a, b) => a.Milliseconds, (a, b) => a.Microseconds, (a, b) => a.Ticks,
        (a, b) => a.TotalDays, (a, b) => a.TotalHours, (a, b) => a.TotalSeconds, (a, b) => a.TotalMilliseconds, (a, b) => a.Duration(), (a, b) => -a,
        (a, b) => a + b, (a, b) => a.Subtract(b), (a, b) => a * 1.5, (a, b) => 2 * a, (a, b) => a / 2, (a, b) => a / b, (a, b) => a - b > TimeSpan.Zero, (a, b) => new DateTime(2024, 1, 31) + a);

    [Theory, Engines]
    public Task A_date_column_can_hold_a_datetime(Engine engine) => new Grid<DateTime, DateTime>([new(2024, 1, 31)], [Times[1]]) { Column = engine.Pick("unixepoch", "date") }.Check(
        engine, (a, b) => a.Hour, (a, b) => a.AddHours(1), (a, b) => b - a, (a, b) => a - a, (a, b) => a.Date);

    [Fact]
    public async Task A_timestamptz_is_worked_on_in_utc_whatever_the_zone_of_the_session()
    {
        await using var store = await TestDatabase.Create(Engine.PostgreSql, "create table cell (id int primary key, a timestamptz, b timestamptz); insert into cell values (1, '2024-03-10 02:30Z', '2024-03-10 02:30Z')");
        await using var db = RowanDatabase.Create(o => o
            .UsePostgreSql(new NpgsqlConnectionStringBuilder(store.ConnectionString) { Timezone = "America/New_York" }.ToString())
            .UseModel(model => model.Entity<Cell<DateTime, DateTimeOffset>>().ToTable("cell")));

        var row = await db.Set<Cell<DateTime, DateTimeOffset>>().Select(c => new { c.A.Day, c.B.Hour, c.A.Date, Next = c.A.AddDays(1), Month = c.B.AddMonths(1) }).Distinct().SingleAsync();

        var time = new DateTime(2024, 3, 10, 2, 30, 0, DateTimeKind.Utc);
        Assert.Equal(new { Day = 10, Hour = 2, time.Date, Next = time.AddDays(1), Month = new DateTimeOffset(time.AddMonths(1)) }, row);
        Assert.Equal(DateTimeKind.Utc, row.Next.Kind);
    }
}
