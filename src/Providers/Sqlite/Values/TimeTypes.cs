using System.Buffers.Text;
using System.Text.Json;
using Rowan.Core.Sql;
using Rowan.Core.Values;

namespace Rowan.Sqlite.Values;

/// <summary>A point in time, whatever its C# type.</summary>
internal interface IMomentType : ISqliteType;

/// <summary>A point in time, whose column may mix spellings. It compares as UTC text, within a range of the bare column.</summary>
internal abstract class MomentType<T>(TimeScale? declared, Affinity affinity) : SqliteType<T>, IMomentType
{
    private Form<T>? _utc, _earliest, _latest;

    public override string Name => Scale == TimeScale.Text ? "TEXT" : "NUMERIC";

    private TimeScale Scale => declared ?? TimeScale.Text;

    public sealed override T Read(Cell cell) => From(Scale.Read(cell));

    public sealed override Cell Store(T value, Span<byte> buffer) => Scale == TimeScale.Text ? Spell(value, buffer) : Scale.Number(ToUtc(value).Ticks);

    public sealed override void WritePacked(Utf8JsonWriter writer, object value) => Spell((T)value, stackalloc byte[Cell.BufferSize]).Write(writer);

    public sealed override SqlExpr Pack(SqlExpr value) => Scale == TimeScale.Text ? value : value.Wrap(ValueFunctions.ExactText + "({0})");

    /// <summary>Only a canonical <c>DateTime</c> is spelled just as times compare.</summary>
    public sealed override SqlExpr Comparable(SqlExpr value) => IsBare(value) && this is DateTimeType ? value : In(Scale.Utc, ref _utc, value);

    public override SqlExpr Assigned(SqlExpr value)
    {
        if (IsCanonical) return Respelled(Unpromised(value));
        if (value.Type.Store == this) return value;
        var text = value.Type.Store.Beside(value, this);
        return Scale == TimeScale.Text ? text : Scale.Stored.Of(text);
    }

    public sealed override SqlExpr? Narrow(SqlComparison loose)
    {
        if (Scale != TimeScale.Text && affinity == Affinity.Text) return null;
        var other = loose.Right.IsGiven() || loose.Right.Type.Store == this ? loose.Right : loose.Right.Type.Store.Comparable(loose.Right);
        var range = Between(loose, In(Scale.Earliest, ref _earliest, other), In(Scale.Latest, ref _latest, other));
        return Scale == TimeScale.Text || loose.Operator == Comparison.GreaterOrEqual ? range : OrAnyText(range, loose.Left);
    }

    /// <summary>The index is searched from the list's first time to its last.</summary>
    protected sealed override SqlExpr InList(SqlExpr value, SqlParameter list)
    {
        var exact = base.InList(value, list);
        return exact.And(Within(Comparison.GreaterOrEqual, "min")).And(Within(Comparison.LessOrEqual, "max"));

        SqlExpr? Within(Comparison side, string function)
        {
            var rows = ListRows.Of(list, new(this), new("time"), isNullable: false);
            var end = new SqlSelect([new(new SqlAggregate(function, [Comparable(rows.Value)], rows.Value.Type, true))], rows.Source);
            return ForIndex(new(side, value, new SqlSubquery(end, rows.Value.Type, true), exact.Type));
        }
    }

    /// <summary>The comparable form of a time, as <see cref="Spell"/> would write that time in UTC.</summary>
    protected abstract SqlExpr Respelled(SqlExpr utc);

    protected abstract T From(Moment moment);

    protected abstract DateTime ToUtc(T value);

    protected abstract Cell Spell(T value, Span<byte> buffer);

    private SqlExpr In(Form<DateTime> form, ref Form<T>? given, SqlExpr value) => value.IsGiven()
        ? value.SentAs(given ??= new("", this, (time, buffer) => form.Store(ToUtc(time), buffer)))
        : form.Of(value);
}

/// <summary>A <c>DateTime</c>. Its kind is not stored; text with Z or an offset reads as UTC.</summary>
internal sealed class DateTimeType(TimeScale? declared, Affinity affinity) : MomentType<DateTime>(declared, affinity)
{
    /// <summary>For a column whose rows are bare dates.</summary>
    public bool OmitsMidnight { get; init; }

    public override SqlExpr Assigned(SqlExpr value) => OmitsMidnight ? Forms.DayOrTime.Of(base.Assigned(value)) : base.Assigned(value);

    protected override SqlExpr Respelled(SqlExpr utc) => utc;

    protected override DateTime From(Moment moment) => moment.Utc;

    protected override DateTime ToUtc(DateTime value) => value;

    protected override Cell Spell(DateTime value, Span<byte> buffer) =>
        Cell.Text(IsoTime.Write(value, buffer)[..(OmitsMidnight && value.TimeOfDay == TimeSpan.Zero ? 10 : ^0)]);
}

/// <summary>A <c>DateTimeOffset</c>. Text with no offset is UTC, as it is to SQLite.</summary>
internal sealed class DateTimeOffsetType(TimeScale? declared, Affinity affinity) : MomentType<DateTimeOffset>(declared, affinity)
{
    protected override SqlExpr Respelled(SqlExpr utc) => utc.Wrap("{0} || '+00:00'", Precedence.Other);

    protected override DateTimeOffset From(Moment moment) => new(moment.Utc.Ticks + moment.Offset.GetValueOrDefault().Ticks, moment.Offset.GetValueOrDefault());

    protected override DateTime ToUtc(DateTimeOffset value) => value.UtcDateTime;

    protected override Cell Spell(DateTimeOffset value, Span<byte> buffer)
    {
        // Texts with different offsets would not sort as their instants do.
        if (IsCanonical) value = value.ToUniversalTime();
        var length = IsoTime.Write(value.DateTime, buffer).Length;
        return Cell.Text(buffer[..(length + Cell.Text(value, buffer[length..], "zzz").Bytes.Length)]);
    }
}

/// <summary>A <c>DateOnly</c>. Other programs write it with the time of midnight.</summary>
internal sealed class DateOnlyType(TimeScale? declared, Affinity affinity) : MomentType<DateOnly>(declared, affinity)
{
    protected override SqlExpr Respelled(SqlExpr utc) => utc.Wrap("substr({0}, 1, 10)");

    protected override DateOnly From(Moment moment) => moment.Clock.TimeOfDay == TimeSpan.Zero && moment.Offset.GetValueOrDefault() == TimeSpan.Zero
        ? DateOnly.FromDateTime(moment.Clock)
        : throw new InvalidCastException("The value has a time of day or an offset, which a DateOnly would lose.");

    protected override DateTime ToUtc(DateOnly value) => value.ToDateTime(TimeOnly.MinValue);

    protected override Cell Spell(DateOnly value, Span<byte> buffer) => Cell.Text(value, buffer, "O");
}

/// <summary>A <c>TimeOnly</c>, with seven digits of fraction or none.</summary>
internal sealed class TimeOnlyType : SqliteType<TimeOnly>
{
    /// <summary>Every spelling starts with the hour and minute, and what follows them sorts before a tilde.</summary>
    private static readonly Form<TimeOnly> Earliest = Bound("HH:mm"), Latest = Bound("HH:mm~");

    public override string Name => "TEXT";

    public override TimeOnly Read(Cell cell)
    {
        var text = cell.Bytes;
        return cell.Class == StorageClass.Text && IsoTime.TryReadClock(ref text, out var ticks) && text.IsEmpty ? new(ticks) : throw cell.IsNot("a time of day such as 10:00:00");
    }

    public override Cell Store(TimeOnly value, Span<byte> buffer) => Cell.Text(value.ToTimeSpan(), buffer);

    public override SqlExpr Comparable(SqlExpr value) => IsBare(value) ? value : Forms.TimeOfDay.Of(value);

    public override SqlExpr? Narrow(SqlComparison loose) => SeeksGiven(loose) ? Between(loose, Earliest.Of(loose.Right), Latest.Of(loose.Right)) : null;

    private static Form<TimeOnly> Bound(string format) => new("", new TimeOnlyType(), (value, buffer) => Cell.Text(value, buffer, format));
}

/// <summary>A <c>TimeSpan</c>, as <c>1.02:03:04.5000000</c>. A number is refused: programs mean ticks, seconds or days by it.</summary>
internal sealed class TimeSpanType : SqliteType<TimeSpan>
{
    public override string Name => "TEXT";

    public override TimeSpan Read(Cell cell) =>
        cell.Class == StorageClass.Text && cell.Bytes.Contains((byte)':') && Utf8Parser.TryParse(cell.Bytes, out TimeSpan value, out var length, 'c') && length == cell.Bytes.Length
            ? value
            : throw cell.IsNot("a duration such as 1.02:03:04");

    public override Cell Store(TimeSpan value, Span<byte> buffer) => Cell.Text(value, buffer);

    public override SqlExpr Comparable(SqlExpr value) => Forms.Duration.Of(value);
}
