using System.Text.Json;
using Npgsql;
using Rowan.Core.Execution;
using Rowan.Core.Sql;
using Rowan.Core.Values;

namespace Rowan.PostgreSql.Values;

/// <summary>What the dialect and the driver ask of a PostgreSQL type without knowing its C# type.</summary>
internal interface IPostgresType
{
    /// <summary>The type of its parameters. Where that is not the type itself, the placeholder casts.</summary>
    Wire Wire { get; }

    /// <summary>The type in which binary COPY takes its values, which casts nothing; null if Rowan cannot write that form.</summary>
    Wire? CopyWire { get; }

    /// <summary>Whether Npgsql reads an array of it as an array of the C# type.</summary>
    bool IsNative { get; }

    /// <summary>Whether Rowan reads its binary form, so that a nested collection need not send it as JSON.</summary>
    bool ReadsBinary { get; }

    /// <summary>The type in which a given value is compared with this one: nothing is cut to fit the column.</summary>
    StoreType Operand { get; }

    /// <summary>The type that brings a given value to the nearest that the bare column holds, where the column is not bare in a comparison.</summary>
    StoreType? Nearest { get; }

    object? ToWire(object value);
}

/// <summary>A C# type in a PostgreSQL type.</summary>
internal abstract class PostgresType<T>(Wire wire) : StoreType<T>, IPostgresType
{
    public override string Name => wire.Name;

    public Wire Wire => wire;

    public virtual Wire? CopyWire => wire;

    public virtual bool IsNative => false;

    public virtual bool ReadsBinary => false;

    public virtual StoreType Operand => this;

    public virtual StoreType? Nearest => null;

    /// <summary>The SQL that turns the column into the type of <see cref="Operand"/>, if it must be.</summary>
    protected virtual string? Conversion => null;

    public virtual object? ToWire(object value) => value;

    /// <summary>Writes a value that fits, in <see cref="CopyWire"/>.</summary>
    public virtual Task Copy(in CopyTarget target, T value) => IsNative ? target.Write(value, CopyWire!) : target.Write(ToWire(value!), CopyWire!);

    public sealed override T Read(Row row, int ordinal) => row is PostgresRow plain ? Read(plain.Reader, ordinal) : Read((ColumnArrays)row, ordinal);

    public sealed override T ReadPacked(JsonElement element)
    {
        try
        {
            return element.ValueKind == JsonValueKind.Null ? throw new InvalidCastException("The value is NULL.") : FromJson(element);
        }
        catch (InvalidOperationException error)
        {
            throw new InvalidCastException($"A JSON {element.ValueKind} is not a {typeof(T).Name}.", error);
        }
    }

    public override void WritePacked(Utf8JsonWriter writer, object value) => writer.WriteStringValue(PostgresText.Of(ToWire(value)));

    public override string? Literal(object? value) => (value is null ? null : ToWire(value)) is { } sent ? PostgresText.Literal(sent, Name) : $"NULL::{Name}";

    public override SqlExpr Comparable(SqlExpr value) => value.IsGiven() ? value.SentAs(Operand) : Converted(value);

    public override SqlExpr Groupable(SqlExpr value) => Nearest is null ? Comparable(value) : value;

    /// <summary>A result that may be a computed decimal is read as one.</summary>
    public override SqlExpr Beside(SqlExpr value, StoreType other) =>
        (value.IsGiven() ? value : Converted(value)).SentAs(other is Functions.ComputedDecimal ? other : Operand);

    public override SqlExpr Assigned(SqlExpr value) => Conversion is null || value.Type.Store.Name == Name ? value : value.Cast(Name).SentAs(this);

    public override SqlExpr Pack(SqlExpr value) => Conversion is null ? value : Comparable(value);

    public override SqlExpr Unpack(SqlExpr element) => element.Cast(Name);

    public override SqlExpr Compare(SqlComparison comparison)
    {
        var exact = base.Compare(comparison);
        return comparison.Left is SqlColumn { IsStored: true } && comparison.Right.IsGiven() && Nearest is { } nearest && comparison.Loosened() is { } loose
            ? exact.And((loose with { Right = loose.Right.SentAs(nearest) }).OrBothNull(comparison))
            : exact;
    }

    protected virtual T Read(NpgsqlDataReader reader, int ordinal) => reader.GetFieldValue<T>(ordinal);

    protected abstract T FromJson(JsonElement element);

    protected virtual T FromBinary(ReadOnlySpan<byte> bytes) => throw new InvalidCastException($"The binary form of {Name} is never asked for.");

    protected SqlExpr Converted(SqlExpr value) => Conversion is null ? value : value.Wrap(Conversion).SentAs(Operand);

    private T Read(ColumnArrays columns, int ordinal) => columns.IsJson(ordinal) ? ReadPacked(columns.Json(ordinal)) : FromBinary(columns.Binary(ordinal));
}

/// <summary>A second form of a given value, which is only ever sent.</summary>
internal sealed class SentForm<T>(string name, Wire wire, Func<T, object?> toWire) : PostgresType<T>(wire)
{
    public override string Name => name;

    public override object? ToWire(object value) => toWire(Exact.Unbox<T>(value));

    protected override T FromJson(JsonElement element) => element.Deserialize<T>()!;
}
