using System.Text.Json;
using Rowan.Core.Execution;
using Rowan.Core.Sql;
using Rowan.Core.Values;
using SQLitePCL;

namespace Rowan.Sqlite.Values;

/// <summary>What the dialect and the driver ask of a SQLite type without knowing its C# type.</summary>
internal interface ISqliteType
{
    Cell Store(object value, Span<byte> buffer);

    /// <summary>
    /// A test of the bare column on the left, for its index, that every row passes which meets the comparison.
    /// The operator is <c>=</c>, <c>&lt;=</c> or <c>&gt;=</c>. Null if there is none, or no need.
    /// </summary>
    SqlExpr? Narrow(SqlComparison loose);

    SqlExpr InList(SqlExpr value, SqlParameter list);

    /// <summary>Whether the column holds only what <see cref="Store"/> writes, and that sorts as the values do.</summary>
    bool IsCanonical { get; }
}

/// <summary>A C# type on SQLite: how a cell becomes a value, and how a value becomes a cell.</summary>
internal abstract class SqliteType<T> : StoreType<T>, ISqliteType
{
    public bool IsCanonical { get; init; }

    public abstract T Read(Cell cell);

    /// <summary>The cell for a value, which may point into a buffer of <see cref="Cell.BufferSize"/> bytes.</summary>
    public abstract Cell Store(T value, Span<byte> buffer);

    public sealed override T Read(Row row, int ordinal) => Read(Cell.Of(((SqliteRow)row).Statement, ordinal));

    /// <summary>Reads an argument of a function.</summary>
    public T Read(sqlite3_value value) => Read(Cell.Of(value));

    /// <summary>Sets the result of a function.</summary>
    public void Return(sqlite3_context context, T value) => Store(value, stackalloc byte[Cell.BufferSize]).Return(context);

    Cell ISqliteType.Store(object value, Span<byte> buffer) => Store(Exact.Unbox<T>(value), buffer);

    public override T ReadPacked(JsonElement element) => Read(Cell.Of(element));

    public override void WritePacked(Utf8JsonWriter writer, object value) => Store(Exact.Unbox<T>(value), stackalloc byte[Cell.BufferSize]).Write(writer);

    public override string? Literal(object? value) => value is null ? "NULL" : Store(Exact.Unbox<T>(value), stackalloc byte[Cell.BufferSize]).ToLiteral();

    /// <summary>The exact test comes first, so that a scan meets every value that cannot be read. An index still skips those outside its range.</summary>
    public override SqlExpr Compare(SqlComparison comparison)
    {
        var (left, right) = (comparison.Left, comparison.Right);
        if (right.Type.Store is DecimalType wider && this is not DecimalType) return wider.Compare(comparison.Mirrored());
        if (IsBare(left) && IsBare(right)) return comparison;
        if (IsBare(left) && right.IsGiven() && right.Type.Store is SqliteType<T>) return comparison with { Right = right.SentAs(this) };
        return Exactly(comparison).And(ForIndex(comparison)).And(ForIndex(comparison.Mirrored()));
    }

    public override SqlExpr Sortable(SqlExpr value) => IsBare(value) ? value : Comparable(value);

    public override SqlExpr Groupable(SqlExpr value) => IsBare(value) ? value : Comparable(value);

    public override SqlExpr Assigned(SqlExpr value) => IsCanonical ? Unpromised(value) : value;

    public override SqlExpr Beside(SqlExpr value, StoreType other) =>
        SqliteTypes.Find(typeof(T), null) is { } usual && usual != this ? (value.IsGiven() ? value : Comparable(value)).SentAs(usual) : value;

    public virtual SqlExpr? Narrow(SqlComparison loose) => null;

    SqlExpr ISqliteType.InList(SqlExpr value, SqlParameter list) =>
        IsBare(value) && list.Type.Store.Element?.Store == this ? ListRows.Contains(value, list, Unpack) : InList(value, list);

    protected virtual SqlExpr InList(SqlExpr value, SqlParameter list) =>
        ListRows.Contains(Comparable(value), list, element => Comparable(Unpack(element)));

    protected virtual SqlExpr Exactly(SqlComparison comparison) => base.Compare(comparison);

    /// <summary>Whether it is a canonical column itself. What has passed through a subquery or a function may have been respelled.</summary>
    protected static bool IsBare(SqlExpr value) => value is SqlColumn { IsStored: true, Type.Store: SqliteType<T> { IsCanonical: true } };

    /// <summary>The comparable form, worked out even for a canonical column, so that setting one to itself mends it.</summary>
    protected static SqlExpr Unpromised(SqlExpr value) => value.Type.Store.Comparable(value is SqlColumn column ? column with { Catalog = null } : value);

    protected static SqlExpr? ForIndex(SqlComparison comparison) =>
        comparison is { Left: SqlColumn { IsStored: true, Type.Store: ISqliteType type } } && comparison.Loosened() is { } loose
            ? type.Narrow(loose)?.OrBothNull(comparison)
            : null;

    /// <summary>The loose test for values whose every spelling lies between two bounds. Templates, since no later pass may take the bounds for values.</summary>
    protected static SqlExpr Between(SqlComparison loose, SqlExpr least, SqlExpr most)
    {
        var from = SqlTemplate.Strict("{0} >= {1}", [loose.Left, least], loose.Type, Precedence.Comparison);
        var to = SqlTemplate.Strict("{0} <= {1}", [loose.Left, most], loose.Type, Precedence.Comparison);
        return loose.Operator switch { Comparison.GreaterOrEqual => from, Comparison.LessOrEqual => to, _ => from.And(to) };
    }

    /// <summary>Whether an indexed column meets a given value. Types that are seldom indexed add a loose test only then.</summary>
    protected static bool SeeksGiven(SqlComparison loose) =>
        loose.Left is SqlColumn { Catalog.IsIndexed: true } && loose.Right.IsGiven() && loose.Right.Type.Store is SqliteType<T>;

    /// <summary>Lets every text pass a test that is meant for numbers. Text sorts after them, so it is one more range of the index.</summary>
    protected static SqlExpr OrAnyText(SqlExpr test, SqlExpr column) => test is SqlComparison { Operator: Comparison.GreaterOrEqual }
        ? test
        : test.Or(SqlTemplate.Strict("{0} >= ''", [column], test.Type, Precedence.Comparison));
}
