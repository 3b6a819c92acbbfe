using System.Globalization;

namespace Rowan.Sqlite.Values;

/// <summary>A stored time: what the clock showed, and its offset from UTC if one was stored.</summary>
internal readonly record struct Moment(DateTime Clock, TimeSpan? Offset)
{
    public DateTime Utc => Offset is not { } offset ? Clock
        : Clock.Ticks - offset.Ticks is >= 0 and var ticks && ticks <= DateTime.MaxValue.Ticks ? new(ticks, DateTimeKind.Utc)
        : throw new OverflowException("The time lies outside the years 1 to 9999.");
}

/// <summary>ISO 8601 text, as SQLite's own date functions read it. Anything else could mean two things, and is refused.</summary>
internal static class IsoTime
{
    /// <summary>Reads <c>2024-03-01</c>, optionally with a space or T and a time, and then optionally Z or an offset.</summary>
    public static bool TryRead(ReadOnlySpan<byte> text, out Moment moment)
    {
        moment = default;
        if (text is not [_, _, _, _, (byte)'-', _, _, (byte)'-', _, _, .. var rest]) return false;
        int century = Pair(text), year = Pair(text[2..]), month = Pair(text[5..]), day = Pair(text[8..]);
        if (century < 0 || year < 0 || (year += century * 100) == 0 || month is < 1 or > 12 || day < 1 || day > DateTime.DaysInMonth(year, month)) return false;

        long ticks = 0;
        TimeSpan? offset = null;
        if (!rest.IsEmpty)
        {
            if (rest[0] is not ((byte)' ' or (byte)'T')) return false;
            rest = rest[1..];
            if (!TryReadClock(ref rest, out ticks) || !TryReadOffset(rest, out offset)) return false;
        }

        moment = new(new DateTime(year, month, day).AddTicks(ticks), offset);
        return true;
    }

    /// <summary>Reads <c>10:00</c>, <c>10:00:00</c> or <c>10:00:00.5</c> off the front of the text. Digits finer than a tick are cut.</summary>
    public static bool TryReadClock(ref ReadOnlySpan<byte> text, out long ticks)
    {
        ticks = 0;
        if (text is not [_, _, (byte)':', _, _, ..] || Pair(text) is not (>= 0 and < 24 and var hour) || Pair(text[3..]) is not (>= 0 and < 60 and var minute)) return false;
        ticks = hour * TimeSpan.TicksPerHour + minute * TimeSpan.TicksPerMinute;
        text = text[5..];
        if (text is not [(byte)':', _, _, ..]) return true;
        if (Pair(text[1..]) is not (>= 0 and < 60 and var second)) return false;
        ticks += second * TimeSpan.TicksPerSecond;
        text = text[3..];
        if (text is not [(byte)'.', >= (byte)'0' and <= (byte)'9', ..]) return true;
        text = text[1..];
        for (var unit = TimeSpan.TicksPerSecond / 10; text is [>= (byte)'0' and <= (byte)'9', ..]; unit /= 10, text = text[1..]) ticks += (text[0] - '0') * unit;
        return true;
    }

    /// <summary>Writes <c>2024-03-01 10:00:00.5</c>: no trailing zeros, so each time has one spelling and the spellings sort as the times do.</summary>
    public static ReadOnlySpan<byte> Write(DateTime clock, Span<byte> buffer)
    {
        DateTime.SpecifyKind(clock, DateTimeKind.Unspecified).TryFormat(buffer, out var length, "O", CultureInfo.InvariantCulture);
        buffer[10] = (byte)' ';
        return buffer[..length].TrimEnd((byte)'0').TrimEnd((byte)'.');
    }

    private static bool TryReadOffset(ReadOnlySpan<byte> text, out TimeSpan? offset)
    {
        offset = null;
        if (text.IsEmpty) return true;
        if (text[0] == ' ') text = text[1..];
        offset = TimeSpan.Zero;
        if (text is [(byte)'Z' or (byte)'z'] || text.SequenceEqual("UTC"u8)) return true;
        if (text is not [(byte)'+' or (byte)'-', _, _, .. var rest]) return false;
        int hours = Pair(text[1..]), minutes = rest switch { [] => 0, [_, _] => Pair(rest), [(byte)':', _, _] => Pair(rest[1..]), _ => -1 };
        if (hours < 0 || minutes is < 0 or > 59 || (minutes += hours * 60) > 14 * 60) return false;
        offset = TimeSpan.FromMinutes(text[0] == '-' ? -minutes : minutes);
        return true;
    }

    private static int Pair(ReadOnlySpan<byte> text) => (uint)(text[0] - '0') < 10 && (uint)(text[1] - '0') < 10 ? (text[0] - '0') * 10 + text[1] - '0' : -1;
}
