using System.Globalization;
using System.Text;
using System.Text.Json;
using Npgsql;
using Rowan.Core.Sql;
using Rowan.Core.Values;
using Rowan.PostgreSql.Functions;

namespace Rowan.PostgreSql.Values;

/// <summary>A type with fractions of a second. PostgreSQL would round to the column's precision, so values are cut before they are sent.</summary>
internal abstract class ClockType<T>(Wire wire, int? digits) : PostgresType<T>(wire)
{
    protected long Step { get; } = (long)Math.Pow(10, 7 - Math.Min(digits ?? 6, 6));

    public override StoreType Operand => digits is null ? this : field ??= PostgresTypes.Find(typeof(T), new(Name, Name))!;

    public override SqlExpr Assigned(SqlExpr value) => Step == TimeSpan.TicksPerMicrosecond
        ? base.Assigned(value)
        : base.Assigned(value)
            .Wrap($"{{0}} - extract(microseconds FROM {{0}}) % {Step / TimeSpan.TicksPerMicrosecond} * interval '1 microsecond'", Precedence.Additive);

    protected long Cut(long ticks) => ticks - ticks % Step;
}

/// <summary>A point in time in a timestamp, timestamptz or date column. Nothing here depends on the session's time zone.</summary>
internal abstract class MomentType<T>(Wire column, int? digits) : ClockType<T>(column == Wire.Date ? Wire.Timestamp : column, digits)
{
    private const string AtUtc = "{0} AT TIME ZONE 'UTC'";

    public override Wire CopyWire => column;

    public override bool ReadsBinary => column != Wire.Date;

    public override object ToWire(object value) => Sent(ToUtc((T)value));

    public override Task Copy(in CopyTarget target, T value) =>
        column == Wire.Date ? target.Write(DateOnly.FromDateTime(ToUtc(value)), column) : target.Write(Sent(ToUtc(value)), column);

    public override SqlExpr Pack(SqlExpr value) => column == Wire.TimestampTz ? value.Wrap(AtUtc, Precedence.Other) : value;

    public override SqlExpr Unpack(SqlExpr element) => Pack(element.Cast("timestamp"));

    public override SqlExpr Beside(SqlExpr value, StoreType other) =>
        Wire == Wire.Timestamp && other is MomentType<T> zoned && zoned.Wire == Wire.TimestampTz ? Rezoned(value, zoned) : base.Beside(value, other);

    public override SqlExpr Assigned(SqlExpr value)
    {
        var time = InThisZone(value);
        return Step == TimeSpan.TicksPerMicrosecond
            ? time
            : time.Wrap($"date_bin('{Step / TimeSpan.TicksPerMicrosecond} microseconds', {{0}}, '0001-01-01Z')");
    }

    public override SqlExpr Compare(SqlComparison comparison) => base.Compare(comparison with { Right = InThisZone(comparison.Right) });

    public override SqlExpr? Lookup(SqlIn test)
    {
        MomentType<T>? other = null;
        var query = Parsed(test.Query);
        return other is not null && other.Wire != Wire ? test with { Operand = Rezoned(test.Operand, other), Query = query } : null;

        SqlQuery Parsed(SqlQuery part)
        {
            if (part is SqlSetOperation set) return set with { Left = Parsed(set.Left), Right = Parsed(set.Right) };
            if (part is not SqlSelect { Columns: [var only] } select) return part;
            var value = DocumentTimes.Parsed(only.Value);
            other ??= value.Type.Store as MomentType<T>;
            return select with { Columns = [only with { Value = value }] };
        }
    }

    /// <summary>For a type that holds the same values in another form.</summary>
    public T ReadPlain(NpgsqlDataReader reader, int ordinal) => Read(reader, ordinal);

    protected abstract DateTime ToUtc(T value);

    protected abstract T From(DateTime time);

    protected override T Read(NpgsqlDataReader reader, int ordinal) => From(DateOnlyType.ReadTime(reader, ordinal));

    protected override T FromBinary(ReadOnlySpan<byte> bytes) => From(Binary.Timestamp(bytes));

    protected override T FromJson(JsonElement element) => From(element.TryGetDateTime(out var time) && time.Kind != DateTimeKind.Local ? time : element.GetString() switch
    {
        "infinity" => DateTime.MaxValue,
        "-infinity" => DateTime.MinValue,
        var text => DateTime.Parse(text!, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal),
    });

    private DateTime Sent(DateTime time) =>
        new(time == DateTime.MaxValue ? time.Ticks : Cut(time.Ticks), column == Wire.TimestampTz ? DateTimeKind.Utc : DateTimeKind.Unspecified);

    /// <summary>A timestamp beside a timestamptz is taken as UTC.</summary>
    private SqlExpr InThisZone(SqlExpr value) =>
        DocumentTimes.Parsed(value) is var time && time.Type.Store is MomentType<T> other && other.Wire != Wire ? other.Rezoned(time, this) : time;

    /// <summary>A timestamp as a timestamptz, or the reverse.</summary>
    private SqlExpr Rezoned(SqlExpr value, MomentType<T> target) =>
        (value.IsGiven() ? value : (column == Wire.Date ? value.Cast("timestamp") : value).Wrap(AtUtc, Precedence.Other)).SentAs(target.Operand);
}

/// <summary>
/// A <c>DateTime</c> of any kind. A timestamptz takes a local time as its instant and any other as UTC; a timestamp takes the clock as it
/// is.
/// </summary>
internal sealed class DateTimeType(Wire column, int? digits) : MomentType<DateTime>(column, digits)
{
    protected override DateTime ToUtc(DateTime value) => value.Kind == DateTimeKind.Local && Wire == Wire.TimestampTz ? value.ToUniversalTime() : value;

    protected override DateTime From(DateTime time) => Wire == Wire.TimestampTz ? DateTime.SpecifyKind(ToUtc(time), DateTimeKind.Utc) : time;
}

/// <summary>A <c>DateTimeOffset</c>. PostgreSQL keeps its instant, and it comes back in UTC.</summary>
internal sealed class DateTimeOffsetType(Wire column, int? digits) : MomentType<DateTimeOffset>(column, digits)
{
    protected override DateTime ToUtc(DateTimeOffset value) => value.UtcDateTime;

    /// <summary>Npgsql gives local times where a program has turned on its legacy behaviour.</summary>
    protected override DateTimeOffset From(DateTime time) => new((time.Kind == DateTimeKind.Local ? time.ToUniversalTime() : time).Ticks, TimeSpan.Zero);
}

internal sealed class DateOnlyType() : PostgresType<DateOnly>(Wire.Date)
{
    public override bool IsNative => true;

    /// <summary>Reads a date or timestamp. Only for a date does Npgsql not say that it is the value which does not fit.</summary>
    public static DateTime ReadTime(NpgsqlDataReader reader, int ordinal)
    {
        try
        {
            return reader.GetDateTime(ordinal);
        }
        catch (ArgumentOutOfRangeException error)
        {
            throw new OverflowException("The date lies outside the years 1 to 9999.", error);
        }
    }

    protected override DateOnly Read(NpgsqlDataReader reader, int ordinal) => DateOnly.FromDateTime(ReadTime(reader, ordinal));

    protected override DateOnly FromJson(JsonElement element) => element.GetString() switch
    {
        "infinity" => DateOnly.MaxValue,
        "-infinity" => DateOnly.MinValue,
        var text => DateOnly.FromDateTime(DateTime.Parse(text!, CultureInfo.InvariantCulture)),
    };
}

internal sealed class TimeOnlyType(int? digits) : ClockType<TimeOnly>(Wire.Time, digits)
{
    public override object ToWire(object value) => new TimeOnly(Cut(((TimeOnly)value).Ticks));

    public override Task Copy(in CopyTarget target, TimeOnly value) => target.Write(new TimeOnly(Cut(value.Ticks)), Wire);

    protected override TimeOnly Read(NpgsqlDataReader reader, int ordinal) => reader.GetTimeSpan(ordinal) is { Ticks: >= 0 and < TimeSpan.TicksPerDay } time
        ? new(time.Ticks)
        : throw new OverflowException("The time is 24:00, which a TimeOnly cannot hold.");

    protected override TimeOnly FromJson(JsonElement element) => TimeOnly.Parse(element.GetString()!, CultureInfo.InvariantCulture);
}

/// <summary>A <c>TimeSpan</c> in an interval or time column. An interval with months has no fixed length, and is refused.</summary>
internal sealed class TimeSpanType(bool isTimeOfDay, int? digits) : ClockType<TimeSpan>(Wire.Interval, digits)
{
    public override Wire CopyWire => isTimeOfDay ? Wire.Time : Wire;

    public override StoreType Operand => isTimeOfDay ? PostgresTypes.Find(typeof(TimeSpan), null)! : base.Operand;

    protected override string? Conversion => isTimeOfDay ? "{0}::interval" : null;

    public override object ToWire(object value) => new TimeSpan(Cut(((TimeSpan)value).Ticks));

    public override Task Copy(in CopyTarget target, TimeSpan value) =>
        isTimeOfDay ? target.Write(new TimeOnly(Cut(value.Ticks)), Wire.Time) : target.Write(new TimeSpan(Cut(value.Ticks)), Wire);

    /// <summary>Seconds, because an interval's text depends on <c>IntervalStyle</c>. One with months keeps its text, so that reading it fails.</summary>
    public override SqlExpr Pack(SqlExpr value) =>
        Converted(value).Wrap("CASE WHEN date_trunc('month', {0}) = '0' THEN extract(epoch FROM {0})::text ELSE {0}::text END");

    public override SqlExpr Unpack(SqlExpr element) =>
        TimeOperations.FromTicks(element.Wrap("(replace({0}, ' seconds', '')::numeric * 10000000)::bigint"), element.Type);

    /// <summary>PostgreSQL 14 parses only 32 bits of seconds.</summary>
    public override string? Literal(object? value) => value is TimeSpan { TotalSeconds: <= -int.MaxValue or >= int.MaxValue } ? null : base.Literal(value);

    public override string? MisfitOf(TimeSpan value) =>
        isTimeOfDay && value.Ticks is < 0 or >= TimeSpan.TicksPerDay ? "a time column holds only a time of day" : null;

    protected override TimeSpan FromJson(JsonElement element) =>
        new((long)(Exact.Decimal(Encoding.UTF8.GetBytes(element.GetString()!.Replace(" seconds", "", StringComparison.Ordinal))) * TimeSpan.TicksPerSecond));
}
