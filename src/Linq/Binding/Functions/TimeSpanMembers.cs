using Rowan.Core.Sql;

namespace Rowan.Linq.Binding.Functions;

/// <summary>The members of <see cref="TimeSpan"/>, worked out from its ticks as .NET does.</summary>
internal static class TimeSpanMembers
{
    private static readonly long[] Units =
    [
        TimeSpan.TicksPerDay, TimeSpan.TicksPerHour, TimeSpan.TicksPerMinute,
        TimeSpan.TicksPerSecond, TimeSpan.TicksPerMillisecond, TimeSpan.TicksPerMicrosecond,
    ];

    public static SqlExpr? Translate(MemberUse use)
    {
        var sql = use.Sql;
        return use.Name switch
        {
            "Ticks" => use.Is(Operation.Ticks),
            "Days" => Count(sql, use[0], TimeSpan.TicksPerDay),
            "Hours" => Count(sql, use[0], TimeSpan.TicksPerHour, 24),
            "Minutes" or "Seconds" => Count(sql, use[0], TicksOf(use.Name)!.Value, 60),
            "Milliseconds" or "Microseconds" => Count(sql, use[0], TicksOf(use.Name)!.Value, 1000),
            ['T', 'o', 't', 'a', 'l', .. var unit] when TicksOf(unit) is { } ticks =>
                use.Apply(Operation.Divide, Real(sql, use[0]), sql.Literal((double)ticks)),
            ['F', 'r', 'o', 'm', .. var unit] when TicksOf(unit) is { } ticks => use.Operands.Count == 1 ? From(sql, use[0], ticks) : Sum(use, ticks),
            "new" =>
                use.Operands.Count switch { 1 => From(sql, use[0], 1), 3 => Sum(use, TimeSpan.TicksPerHour), _ => Sum(use, TimeSpan.TicksPerDay) },
            "Add" or "Subtract" or "Negate" => use.Is(Enum.Parse<Operation>(use.Name)),
            "Multiply" or "Divide" => (use[0], use[1]) is ({ } span, { } factor) ? Scale(sql, Enum.Parse<Operation>(use.Name), span, factor) : null,
            "Duration" => From(sql, sql.Apply(Operation.Abs, sql.Apply<long>(Operation.Ticks, use[0])), 1),
            _ => null,
        };
    }

    public static long? TicksOf(string unit) => unit switch
    {
        "Days" => TimeSpan.TicksPerDay,
        "Hours" => TimeSpan.TicksPerHour,
        "Minutes" => TimeSpan.TicksPerMinute,
        "Seconds" => TimeSpan.TicksPerSecond,
        "Milliseconds" => TimeSpan.TicksPerMillisecond,
        "Microseconds" => TimeSpan.TicksPerMicrosecond,
        "Ticks" => 1,
        _ => null,
    };

    /// <summary>The whole units in a span or a time, less those that make up the next larger unit.</summary>
    public static SqlExpr? Count(Calculator sql, SqlExpr? value, long unit, long? perLargerUnit = null)
    {
        var units = sql.Apply(Operation.Divide, sql.Apply<long>(Operation.Ticks, value), sql.Literal(unit));
        return sql.To<int>(perLargerUnit is { } limit ? sql.Apply(Operation.Remainder, units, sql.Literal(limit)) : units);
    }

    /// <summary>A span of so many units. A fraction of a tick is cut.</summary>
    public static SqlExpr? From(Calculator sql, SqlExpr? amount, long unit) => amount?.Type.ClrType == typeof(double)
        ? From(sql, sql.To<long>(sql.Apply(Operation.Multiply, amount, sql.Literal((double)unit))), 1)
        : sql.Apply<TimeSpan>(Operation.Span, sql.To<long>(amount), sql.Literal(unit));

    /// <summary>A span times or over a number, which is rounded to a tick, or a span over a span.</summary>
    public static SqlExpr? Scale(Calculator sql, Operation operation, SqlExpr left, SqlExpr right)
    {
        var result = sql.Apply(operation, Real(sql, left), Real(sql, right));
        return left.Type.ClrType == right.Type.ClrType ? result : From(sql, sql.To<long>(MathMembers.Round(sql, result)), 1);
    }

    private static SqlExpr? Real(Calculator sql, SqlExpr? value) =>
        value?.Type.ClrType == typeof(TimeSpan) ? sql.To<double>(sql.Apply<long>(Operation.Ticks, value)) : value;

    /// <summary>The operands count ever smaller units, from the given one down.</summary>
    private static SqlExpr? Sum(MemberUse use, long largest) => Units.SkipWhile(unit => unit > largest).Take(use.Operands.Count)
        .Select((unit, i) => From(use.Sql, use[i], unit))
        .Aggregate((sum, span) => use.Apply(Operation.Add, sum, span));
}
