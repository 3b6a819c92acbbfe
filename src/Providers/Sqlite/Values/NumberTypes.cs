using System.Numerics;
using System.Text.Json;
using Rowan.Core.Sql;
using Rowan.Core.Values;

namespace Rowan.Sqlite.Values;

/// <summary>An integer of any width. A column that keeps text may hold it as digits.</summary>
internal sealed class IntegerType<T>(Affinity affinity) : SqliteType<T> where T : struct, IBinaryInteger<T>
{
    public override string Name => "INTEGER";

    public override T Read(Cell cell) => cell.Class == StorageClass.Integer ? T.CreateChecked(cell.Integer) : Exact.Integer<T>(SqliteTypes.Decimal.Read(cell));

    public override Cell Store(T value, Span<byte> buffer) =>
        typeof(T) == typeof(ulong) ? IntegerType.Store(Int128.CreateTruncating(value), buffer) : Cell.Of(long.CreateTruncating(value));

    public override SqlExpr Comparable(SqlExpr value) => affinity.KeepsText() && !value.IsGiven() ? Forms.Integer.Of(value) : value;

    public override SqlExpr? Narrow(SqlComparison loose) =>
        affinity == Affinity.None ? OrAnyText(loose with { Right = loose.Right.Type.Store.Comparable(loose.Right) }, loose.Left) : null;

    public override SqlExpr Pack(SqlExpr value) => affinity == Affinity.Real ? Forms.Integer.Of(value) : value;

    protected override SqlExpr InList(SqlExpr value, SqlParameter list)
    {
        var exact = ListRows.Contains(Comparable(value), list, element => element);
        return affinity == Affinity.None && value is SqlColumn { IsStored: true }
            ? exact.And(OrAnyText(ListRows.Contains(value, list, element => element), value))
            : exact;
    }

    public override string? MisfitOf(T value)
    {
        var whole = long.CreateTruncating(value);
        if (typeof(T) == typeof(ulong) && whole < 0) return "SQLite's integers end at long.MaxValue";
        return affinity == Affinity.Real && (Int128)(double)whole != whole ? "a REAL column would round it" : null;
    }
}

internal static class IntegerType
{
    /// <summary>Past SQLite's range an integer is text of one width, which sorts after every number and in its own order.</summary>
    public static Cell Store(Int128 value, Span<byte> buffer) => value > long.MaxValue ? Cell.Text(checked((ulong)value), buffer, "D20") : Cell.Of(checked((long)value));
}

/// <summary>A <c>double</c> or <c>float</c>. SQLite turns NaN into NULL, so a NaN parameter is sent as text, which equals no number.</summary>
internal sealed class RealType<T>(Affinity affinity) : SqliteType<T> where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>Text is greater than every number, so an upper bound that is NaN is sent as the least number instead.</summary>
    private static readonly Form<T> UpperBound = Bound(value => value);

    private static readonly Form<T> Below = Bound(T.BitDecrement), Above = Bound(T.BitIncrement);

    public override string Name => "REAL";

    public override T Read(Cell cell) => Exact.Real<T>(cell.Class switch
    {
        StorageClass.Real => cell.Real,
        StorageClass.Integer => cell.Integer,
        StorageClass.Text => Exact.Double(cell.Bytes),
        _ => throw cell.IsNot("a number"),
    });

    public override Cell Store(T value, Span<byte> buffer) =>
        affinity == Affinity.Text || T.IsNaN(value) ? Cell.Text(value, buffer) : Cell.Of(double.CreateTruncating(value));

    /// <summary>A float's column holds doubles, and many of those read as the same float.</summary>
    public override SqlExpr Comparable(SqlExpr value) =>
        IsBare(value) ? value : typeof(T) == typeof(float) ? Forms.Single.Of(value) : affinity.KeepsText() ? Forms.Double.Of(value) : value;

    /// <summary>Every double that reads as a float lies between that float's neighbours.</summary>
    public override SqlExpr? Narrow(SqlComparison loose) =>
        typeof(T) == typeof(float) && affinity.MakesNumbers() && SeeksGiven(loose) ? Between(loose, Below.Of(loose.Right), Above.Of(loose.Right)) : null;

    public override SqlExpr Pack(SqlExpr value) => value.Wrap(ValueFunctions.ExactText + "({0})");

    public override SqlExpr Unpack(SqlExpr element) => typeof(T) == typeof(float) ? Forms.Single.Of(element) : Forms.Double.Of(element);

    /// <summary>A float that is compared bare still needs the care for NaN in <see cref="Exactly"/>.</summary>
    public override SqlExpr Compare(SqlComparison comparison) =>
        IsBare(comparison.Left) && comparison.Right.Type.Store is RealType<T> && comparison.Right.IsGiven() ? Exactly(comparison) : base.Compare(comparison);

    public override string? MisfitOf(T value) => T.IsNaN(value) ? "SQLite cannot store NaN" : null;

    protected override SqlExpr Exactly(SqlComparison comparison) =>
        comparison is { Operator: Comparison.Less or Comparison.LessOrEqual } && comparison.Right.IsGiven() && comparison.Right.Type.Store is RealType<T>
            ? comparison with { Left = Comparable(comparison.Left), Right = UpperBound.Of(comparison.Right) }
            : base.Exactly(comparison);

    private static Form<T> Bound(Func<T, T> move) =>
        new("", new RealType<T>(Affinity.Computed), (value, _) => Cell.Of(T.IsNaN(value) ? double.NegativeInfinity : double.CreateTruncating(move(value))));
}

/// <summary>A <c>decimal</c>: text where the column keeps it, and otherwise the number that reads back as the same.</summary>
internal sealed class DecimalType(Affinity affinity) : SqliteType<decimal>
{
    /// <summary>From here on a double has no fraction.</summary>
    private const long NoFractions = 1L << 52;

    private const string WouldRound = "the column would round it to a double; only a TEXT column keeps every digit";

    public override string Name => "TEXT";

    /// <summary>The number that a REAL or NUMERIC column keeps whole.</summary>
    public static Cell Unrounded(decimal value) =>
        Exact.Survives<double>(value) ? Nearest(value) : throw new ValueConversionException($"Cannot store a computed decimal: {WouldRound}. Round it first.");

    public static bool IsLargeInteger(double value) => Math.Abs(value) is >= NoFractions and < long.MaxValue;

    public static Cell Nearest(decimal value) => Math.Abs(value) <= long.MaxValue && (decimal.IsInteger(value) || Math.Abs(value) >= NoFractions)
        ? Cell.Of((long)value)
        : Cell.Of(Exact.Nearest<double>(value));

    public override decimal Read(Cell cell) => cell.Class switch
    {
        StorageClass.Text => Exact.Decimal(cell.Bytes),
        StorageClass.Integer => cell.Integer,
        StorageClass.Real => FromReal(cell.Real),
        _ => throw cell.IsNot("a number"),
    };

    public override Cell Store(decimal value, Span<byte> buffer)
    {
        if (affinity.MakesNumbers() && Fits(value)) return Nearest(value);

        // Microsoft.Data.Sqlite keeps one digit after the point and no other trailing zero.
        var trimmed = Exact.Trim(value);
        return Cell.Text(trimmed, buffer, trimmed.Scale == 0 ? "F1" : null);
    }

    public override SqlExpr Comparable(SqlExpr value) => Forms.Decimal.Of(value);

    /// <summary>A union takes on the affinity of a bare column, which would round the other side's text. A plus sign has none.</summary>
    public override SqlExpr Beside(SqlExpr value, StoreType other) =>
        (affinity.MakesNumbers() && value is SqlColumn ? value.Wrap("+{0}", Precedence.Unary) : value).SentAs(SqliteTypes.Decimal);

    /// <summary>A decimal is sent as text, which SQLite takes to be greater than every sum or product.</summary>
    public override SqlExpr RawBound(SqlExpr value) => value.Wrap("CAST({0} AS REAL)");

    public override SqlExpr Assigned(SqlExpr value) => affinity.MakesNumbers() ? Forms.Unrounded.Of(value) : value;

    public override SqlExpr Sortable(SqlExpr value) => affinity.MakesNumbers() && value is SqlColumn { IsStored: true } ? value : Comparable(value);

    public override SqlExpr? Narrow(SqlComparison loose)
    {
        // Given "column = value", SQLite puts the value in the column's place in the exact test, and it may be no decimal.
        var nearest = Forms.Number.Of(loose.Right);
        SqlExpr test = loose.Operator == Comparison.Equal && nearest.IsGiven()
            ? SqlTemplate.Strict("{0} BETWEEN {1} AND {1}", [loose.Left, nearest], loose.Type, Precedence.Comparison)
            : loose with { Right = nearest };
        return affinity.MakesNumbers() ? test : affinity == Affinity.None ? OrAnyText(test, loose.Left) : null;
    }

    protected override SqlExpr InList(SqlExpr value, SqlParameter list)
    {
        var exact = base.InList(value, list);
        return affinity.MakesNumbers() && value is SqlColumn { IsStored: true } ? exact.And(ListRows.Contains(value, list, Forms.Number.Of)) : exact;
    }

    public override void WritePacked(Utf8JsonWriter writer, object value) =>
        SqliteTypes.Decimal.Store(Exact.Unbox<decimal>(value), stackalloc byte[Cell.BufferSize]).Write(writer);

    public override SqlExpr Pack(SqlExpr value) => value.Wrap(ValueFunctions.ExactText + "({0})");

    public override string? MisfitOf(decimal value) => affinity.MakesNumbers() && !Fits(value) ? WouldRound : null;

    protected override SqlExpr Exactly(SqlComparison comparison) => comparison with { Left = Comparable(comparison.Left), Right = Comparable(comparison.Right) };

    private static decimal FromReal(double value)
    {
        // The cast keeps 15 digits, which is the shortest spelling whenever it leads back to the same double.
        if (Math.Abs(value) is > 1e-6 and < 1e14 && (decimal)value is var rounded && (double)rounded == value) return rounded;
        return IsLargeInteger(value) ? (long)value : Exact.Decimal(value);
    }

    private bool Fits(decimal value) => Nearest(value) is { Class: StorageClass.Integer } whole
        ? whole.Integer == value && (affinity != Affinity.Real || (Int128)(double)whole.Integer == whole.Integer)
        : Exact.Survives<double>(value);
}
