using System.Text.Json;
using Rowan.Core.Execution;

namespace Rowan.Core.Sql;

/// <summary>One way in which an engine stores one C# type: how to read it, spell it and compare it.</summary>
internal abstract class StoreType
{
    /// <summary>The type that the driver reads and binds, never a <see cref="Nullable{T}"/>.</summary>
    public abstract Type ClrType { get; }

    /// <summary>The engine's name for it, as a cast spells it.</summary>
    public abstract string Name { get; }

    /// <summary>For a list of scalars, the type of an element.</summary>
    public virtual SqlType? Element => null;

    /// <summary>A constant, escaped and typed so that it means the same anywhere in a statement; null if it must be a parameter.</summary>
    public abstract string? Literal(object? value);

    /// <summary>The value in a form that sorts, groups and compares as C# does, and that this type can still read.</summary>
    public virtual SqlExpr Comparable(SqlExpr value) => value;

    /// <summary>A key of ORDER BY. It is compared only with itself, so a column can stay bare where <see cref="Comparable"/> could not.</summary>
    public virtual SqlExpr Sortable(SqlExpr value) => Comparable(value);

    /// <summary>A key of GROUP BY. It stays bare where that groups rightly, so that the rest of the query may use it in any form.</summary>
    public virtual SqlExpr Groupable(SqlExpr value) => Comparable(value);

    /// <summary><c>IN (subquery)</c> through the operand's index, where <see cref="Comparable"/> would lose that; otherwise null.</summary>
    public virtual SqlExpr? Lookup(SqlIn test) => null;

    /// <summary>The value in a form that the driver can read, for the outermost select list and for RETURNING.</summary>
    public virtual SqlExpr Selected(SqlExpr value) => value;

    /// <summary>The value as reading rounds it, so that it equals itself when it comes back as a parameter.</summary>
    public virtual SqlExpr AsRead(SqlExpr value) => value;

    /// <summary>The value in a form that can share a CASE or a union's column with one of the other type, or with any given value.</summary>
    public virtual SqlExpr Beside(SqlExpr value, StoreType other) => value;

    /// <summary>A computed value in the form that a column of this type keeps, for an UPDATE.</summary>
    public virtual SqlExpr Assigned(SqlExpr value) => value;

    /// <summary>A comparison with C#'s answer, which keeps a column bare for its index where it can.</summary>
    public virtual SqlExpr Compare(SqlComparison comparison) => comparison with
    {
        Left = comparison.Left.Type.Store.Comparable(comparison.Left),
        Right = comparison.Right.Type.Store.Comparable(comparison.Right),
    };

    /// <summary>The value as one side of <c>&lt;</c>, <c>&gt;</c> or BETWEEN in the user's own SQL; null if it serves as it is.</summary>
    public virtual SqlExpr? RawBound(SqlExpr value) => null;

    /// <summary>The value in a form that passes through a JSON array unchanged.</summary>
    public virtual SqlExpr Pack(SqlExpr value) => value;

    /// <summary>The reverse of <see cref="Pack"/>, given the SQL value of a JSON element.</summary>
    public virtual SqlExpr Unpack(SqlExpr element) => element;

    /// <summary>Writes a value as <see cref="Pack"/> would, for rows that are sent as JSON.</summary>
    public abstract void WritePacked(Utf8JsonWriter writer, object value);

    /// <summary>Why the column would cut or round this value, or null if it is stored whole.</summary>
    public abstract string? Misfit(object value);
}

/// <summary>
/// The reading half of a store type. A value that does not fit, NULL included, raises <see cref="InvalidCastException"/>,
/// <see cref="FormatException"/> or <see cref="OverflowException"/>; the row reader then names the column.
/// </summary>
internal abstract class StoreType<T> : StoreType
{
    public sealed override Type ClrType => typeof(T);

    public sealed override string? Misfit(object value) => MisfitOf(Values.Exact.Unbox<T>(value));

    /// <summary><see cref="Misfit"/> with no boxing, for bulk loads.</summary>
    public virtual string? MisfitOf(T value) => null;

    public abstract T Read(Row row, int ordinal);

    /// <summary>Reads what <see cref="StoreType.Pack"/> put into a JSON array.</summary>
    public abstract T ReadPacked(JsonElement element);
}
