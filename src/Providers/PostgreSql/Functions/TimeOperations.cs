using System.Globalization;
using Rowan.Core.Sql;
using Rowan.PostgreSql.Values;

namespace Rowan.PostgreSql.Functions;

/// <summary>Dates, times and spans. A <c>timestamptz</c> is worked on in UTC, as it is read, so the session's zone changes nothing.</summary>
internal static class TimeOperations
{
    private const string InUtc = "{0} AT TIME ZONE 'UTC'";
    private const string NewDate = "make_date({0}, {1}, {2})";

    private static readonly SqlType PlainTime = new(PostgresTypes.Find(typeof(DateTime), null)!);
    private static readonly SqlType UtcTime = new(PostgresTypes.Find(typeof(DateTime), new("timestamptz", "timestamptz"))!);

    public static SqlExpr? Compute(OperationCall call)
    {
        var time = call.Operands[0];
        var isInstant = call.On == typeof(DateTime) || call.On == typeof(DateTimeOffset);
        var local = isInstant || call.On == typeof(DateOnly)
            ? call with { Operands = [Finite(isInstant ? Clock(time) : time), .. call.Operands.Skip(1)] }
            : call;
        SqlExpr InItsZone(SqlTemplate result) =>
            call.On == typeof(DateTimeOffset) ? result.Then(InUtc, Precedence.Multiplicative) : HasZone(time) ? AsUtc(result) : result;

        return call.Operation switch
        {
            Operation.Year or Operation.Month or Operation.Day or Operation.Hour or Operation.Minute =>
                Field(local, call.Operation.ToString().ToLowerInvariant()),
            Operation.DayOfYear => Field(local, "doy"),
            Operation.DayOfWeek => Field(local, "dow"),
            Operation.Second => local.As("CAST(floor(extract(second FROM {0})) AS integer)"),
            Operation.Ticks => local.As($"CAST(extract(epoch FROM {{0}}) * 10000000{(isInstant ? " + 621355968000000000" : "")} AS bigint)"),
            Operation.Date => InItsZone(Clock(time).Then("date_trunc('day', timestamp_smaller({0}, '9999-12-31'))")),

            Operation.Add => InItsZone(local.As("{0} + {1}", Precedence.Additive)),
            Operation.Subtract => InItsZone(local.As("{0} - {1}", Precedence.Additive)),
            Operation.Negate => call.As("-{0}", Precedence.Unary),
            Operation.AddMonths when call.On == typeof(DateOnly) => local.As("CAST({0} + make_interval(months => {1}) AS date)"),
            Operation.AddMonths => InItsZone(local.As("{0} + make_interval(months => {1})", Precedence.Additive)),
            Operation.Since when call.On == typeof(TimeOnly) => call.As("CAST({0} - CAST({1} AS interval) AS interval)"),
            Operation.Since => (call with { Operands = call.Operands.Map(o => Finite(Clock(o))) }).As("{0} - {1}", Precedence.Additive),
            Operation.Span => Span(call, (long)call.Literal(1)!),

            Operation.NewDate => call.As(NewDate),
            Operation.NewTime => call.As("make_time({0}, {1}, {2})"),
            Operation.FromUtc => SqlTemplate.Strict(InUtc, [Clock(time)], call.Result, Precedence.Multiplicative),
            Operation.ToUtc => HasZone(time) ? call.As("{0}") with { Type = UtcTime } : AsUtc(Clock(time)),
            Operation.Convert when call.Result.ClrType == typeof(DateTimeOffset) =>
                HasZone(time) ? call.As("{0}") : local.As($"{{0}} AT TIME ZONE {Templates.Quoted(LocalZone())}", Precedence.Multiplicative),
            Operation.Convert when call.Result.ClrType == typeof(DateTime) => Clock(time),
            Operation.Convert when call.Result.ClrType == typeof(DateOnly) => Templates.Cast(Clock(time), call.Result),
            Operation.Convert => Templates.Cast(local.Operands[0], call.Result),
            _ => null,
        };
    }

    /// <summary>A date or an instant as a <c>timestamp</c>.</summary>
    public static SqlExpr Clock(SqlExpr time)
    {
        if (HasZone(time)) return SqlTemplate.Strict(InUtc, [time], PlainTime, Precedence.Multiplicative);
        return ((IPostgresType)time.Type.Store).CopyWire == Wire.Date ? Templates.Cast(time, PlainTime)
            : time.Type.ClrType == typeof(DateTime) ? time
            : SqlTemplate.Strict("{0}", [time], PlainTime);
    }

    /// <summary>The driver stores <c>MinValue</c> and <c>MaxValue</c> as infinities, which have no parts and never move.</summary>
    public static SqlExpr Finite(SqlExpr time) =>
        IsFinite(time) ? time : time.Then("CASE {0} WHEN '-infinity' THEN '0001-01-01' WHEN 'infinity' THEN '9999-12-31 23:59:59.999999' ELSE {0} END");

    /// <summary>In two parts: a double would lose the last digits of a large count, and PostgreSQL 14 parses only 32 bits of one.</summary>
    public static SqlTemplate FromTicks(SqlExpr ticks, SqlType span) =>
        Templates.Reusing("make_interval(hours => CAST({0} / 36000000000 AS integer), secs => {0} % 36000000000 / 10 / 1e6)", [ticks], span);

    private static bool IsFinite(SqlExpr time) => time switch
    {
        SqlLiteral { Value: DateTime literal } => literal != DateTime.MinValue && literal != DateTime.MaxValue,
        SqlTemplate { Precedence: Precedence.Additive } or SqlTemplate { Format: NewDate } => true,
        SqlTemplate { Format: InUtc or ['C', 'A', 'S', 'T', ..], Arguments: [var inner] } => IsFinite(inner),
        _ => false,
    };

    private static bool HasZone(SqlExpr time) => ((IPostgresType)time.Type.Store).Wire == Wire.TimestampTz;

    private static SqlTemplate AsUtc(SqlExpr clock) => SqlTemplate.Strict(InUtc, [clock], UtcTime, Precedence.Multiplicative);

    private static SqlTemplate Field(OperationCall call, string field) => call.As($"CAST(extract({field} FROM {{0}}) AS integer)");

    private static SqlTemplate Span(OperationCall call, long unit) => unit switch
    {
        1 => FromTicks(call.Operands[0], call.Result),
        _ => SqlTemplate.Strict($"{{0}} * interval '{UnitName(unit)}'", [call.Operands[0]], call.Result, Precedence.Multiplicative),
    };

    private static string UnitName(long ticks) => ticks switch
    {
        TimeSpan.TicksPerDay => "1 day",
        TimeSpan.TicksPerHour => "1 hour",
        TimeSpan.TicksPerMinute => "1 minute",
        TimeSpan.TicksPerSecond => "1 second",
        _ => string.Create(CultureInfo.InvariantCulture, $"{ticks / TimeSpan.TicksPerMicrosecond} microseconds"),
    };

    /// <summary>.NET takes a <see cref="DateTime"/> of no kind to be in the client's zone.</summary>
    private static string LocalZone() =>
        !TimeZoneInfo.Local.HasIanaId && TimeZoneInfo.TryConvertWindowsIdToIanaId(TimeZoneInfo.Local.Id, out var name) ? name : TimeZoneInfo.Local.Id;
}
