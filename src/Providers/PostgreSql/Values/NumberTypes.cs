using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text.Json;
using Npgsql;
using Rowan.Core.Sql;
using Rowan.Core.Values;

namespace Rowan.PostgreSql.Values;

/// <summary>
/// A C# number in any of PostgreSQL's number types. It is sent in the type that holds all its values, so a
/// comparison is exact and only an assignment can lose something, which <see cref="MisfitOf"/> prevents.
/// </summary>
internal abstract class NumberType<T>(Wire own, NumberColumn column) : PostgresType<T>(own) where T : struct, INumber<T>
{
    public override Wire? CopyWire => Wire == Wire.Text ? null : column.Wire;

    public override StoreType Operand => field ??= PostgresTypes.Find(typeof(T), null)!;

    protected NumberColumn Column => column;

    public override object? ToWire(object value) => value is T && IsDriverType ? value : NumberColumn.Box(Exact.Unbox<T>(value), Wire);

    public override Task Copy(in CopyTarget target, T value) =>
        IsNative ? target.Write(value, Wire)
        : column.Wire == Wire.Int2 ? target.Write(short.CreateChecked(value), Wire.Int2)
        : column.Wire == Wire.Int4 ? target.Write(int.CreateChecked(value), Wire.Int4)
        : column.Wire == Wire.Int8 ? target.Write(long.CreateChecked(value), Wire.Int8)
        : target.Write(NumberColumn.Box(value, column.Wire), column.Wire);

    public override bool IsNative => IsDriverType && column.Wire == Wire;

    /// <summary>A numeric with no precision may have more digits than a decimal, which fit only if they are zeros.</summary>
    public override bool ReadsBinary => IsNative && (Wire != Wire.Numeric || column is { Precision: <= 28, Scale: >= 0 and <= 28 });

    public override string? MisfitOf(T value) => column.Wire == Wire && column.Precision is null ? null : column.Misfit(value);

    /// <summary>The server raises an error for a number that is too large, but rounds one that has too many digits.</summary>
    public override SqlExpr Assigned(SqlExpr value)
    {
        if (value is SqlColumn && value.Type.Store == this) return value;
        var number = ForColumn(value.Type.Store is NumberType<T> source ? source.Converted(value) : value);
        return MayRound ? ComputedMisfit.Refused(number, $"{ReadBack(PostgresText.CastTo(column.Declared))} <> {{0}}", column.Limit) : number;
    }

    /// <summary>Whether some value of the C# type has more digits than the column keeps.</summary>
    protected abstract bool MayRound { get; }

    /// <summary>A number of the C# type, in a type from which the column takes every digit.</summary>
    protected virtual SqlExpr ForColumn(SqlExpr number) => number;

    /// <summary>The SQL that brings the column's value back to the type of <see cref="ForColumn"/>.</summary>
    protected virtual string ReadBack(string stored) => column.Wire == Wire.Money ? $"{stored}::numeric" : stored;

    private static bool IsDriverType => default(T) is short or int or long or decimal or float or double;
}

/// <summary>An integer or a <c>decimal</c>.</summary>
internal sealed class ExactType<T>(Wire own, NumberColumn column) : NumberType<T>(own, column) where T : struct, INumber<T>
{
    /// <summary>An index on an integer serves other integers, but not a numeric.</summary>
    public override StoreType? Nearest { get; } = column.Wire == Wire.Money || column.IsBinaryFraction || (column.IsInteger && own == Wire.Numeric)
        ? new SentForm<T>(column.Wire.Name, column.Wire, value => column.Nearest(decimal.CreateChecked(value)))
        : null;

    /// <summary>A float's text is its shortest spelling, where a direct cast would keep only 6 or 15 digits.</summary>
    protected override string? Conversion => Column.Wire == Wire.Money ? "{0}::numeric" : Column.IsBinaryFraction ? "{0}::text::numeric" : null;

    protected override bool MayRound => Column.IsBinaryFraction || Column.Scale < 0 || (typeof(T) == typeof(decimal) && !Column.IsUnbounded);

    public override SqlExpr Unpack(SqlExpr element) => element.Cast(Column.IsInteger && Wire != Wire.Numeric ? Column.Wire.Name : "numeric");

    /// <summary>A small constant needs no cast to be compared.</summary>
    public override SqlExpr Compare(SqlComparison comparison) => base.Compare(comparison) switch
    {
        SqlComparison { Right: SqlLiteral { Value: short or byte or long and >= int.MinValue and <= int.MaxValue } small } plain =>
            plain with { Right = new SqlLiteral(Exact.Unbox<int>(small.Value), PostgresDialect.Instance.TypeOf<int>()) },
        var other => other,
    };

    protected override string ReadBack(string stored) => Column.IsBinaryFraction ? $"{stored}::text::numeric" : base.ReadBack(stored);

    protected override T Read(NpgsqlDataReader reader, int ordinal) => reader.GetDataTypeOID(ordinal) switch
    {
        Oid.Int4 => T.CreateChecked(reader.GetInt32(ordinal)),
        Oid.Int8 => T.CreateChecked(reader.GetInt64(ordinal)),
        Oid.Int2 => T.CreateChecked(reader.GetInt16(ordinal)),
        Oid.Float8 => From(Exact.Decimal(reader.GetDouble(ordinal))),
        Oid.Float4 => From(Exact.Decimal(reader.GetFloat(ordinal))),
        Oid.Numeric when Column.Scale > 28 => From(Exact.Decimal(WideNumeric.Text(reader, ordinal))),
        _ => From(WideNumeric.TryRead(reader, ordinal, out var value) ? value : Exact.Decimal(WideNumeric.Text(reader, ordinal))),
    };

    protected override T FromBinary(ReadOnlySpan<byte> bytes) => default(T) switch
    {
        short => T.CreateChecked(BinaryPrimitives.ReadInt16BigEndian(bytes)),
        int => T.CreateChecked(BinaryPrimitives.ReadInt32BigEndian(bytes)),
        long => T.CreateChecked(BinaryPrimitives.ReadInt64BigEndian(bytes)),
        _ => T.CreateChecked(Binary.Numeric(bytes)),
    };

    protected override T FromJson(JsonElement element) => From(Exact.Decimal(JsonMarshal.GetRawUtf8Value(element).Trim((byte)'"')));

    private static T From(decimal value) => typeof(T) == typeof(decimal) ? T.CreateChecked(value) : Exact.Integer<T>(value);
}

/// <summary>A <c>double</c> or <c>float</c>. For a numeric column it is sent as text, because a cast would keep only 15 digits.</summary>
internal sealed class RealType<T>(Wire own, NumberColumn column) : NumberType<T>(column.IsBinaryFraction ? own : Wire.Text, column)
    where T : struct, IFloatingPointIeee754<T>
{
    public override string Name => Column.IsBinaryFraction ? own.Name : "numeric";

    protected override string? Conversion =>
        Column.Wire == own ? null : Column.Wire == Wire.Money ? $"{{0}}::numeric::{own.Name}" : PostgresText.CastTo(own.Name);

    protected override bool MayRound => Column.Wire != own && Column.Wire != Wire.Float8 && !Column.IsUnbounded;

    public override object? ToWire(object value) => Wire == Wire.Text ? PostgresText.Of(Exact.Unbox<T>(value)) : base.ToWire(value);

    /// <summary>A real widens to a double by itself, and keeps its index.</summary>
    public override SqlExpr Comparable(SqlExpr value) => Column.Wire == Wire.Float4 && !value.IsGiven() ? value : base.Comparable(value);

    /// <summary>The text of a real is not that of the double that it widens to.</summary>
    public override SqlExpr Pack(SqlExpr value) => Column.Wire == Wire.Float4 || Column.Wire == Wire.Money ? Converted(value) : value;

    /// <summary>To PostgreSQL NaN equals itself and exceeds every number. To C# it is unequal to everything, and in no order.</summary>
    public override SqlExpr Compare(SqlComparison comparison)
    {
        var plain = (SqlComparison)base.Compare(comparison);
        var suspect = plain.Operator is Comparison.Greater or Comparison.GreaterOrEqual ? plain.Left : plain.Right;
        if (suspect is SqlLiteral { Value: not (double.NaN or float.NaN) } || suspect.Type.Store is not (RealType<double> or RealType<float>)) return plain;
        var isNaN = SqlTemplate.Strict("{0} = 'NaN'", [suspect], plain.Type, Precedence.Comparison);
        return plain.Operator switch
        {
            Comparison.NotEqual => plain.Or(isNaN),
            Comparison.Distinct => plain.Or(new SqlIs(isNaN, Truth.True, Negated: false, plain.Type)),
            Comparison.NotDistinct => plain.And(new SqlIs(isNaN, Truth.True, Negated: true, plain.Type)),
            _ => plain.And(isNaN with { Format = "{0} <> 'NaN'" }),
        };
    }

    protected override SqlExpr ForColumn(SqlExpr number) => Column.IsBinaryFraction ? number : number.Wrap("{0}::text::numeric");

    protected override T Read(NpgsqlDataReader reader, int ordinal) => Exact.Real<T>(reader.GetDataTypeOID(ordinal) switch
    {
        Oid.Float8 or Oid.Int2 or Oid.Int4 or Oid.Int8 => reader.GetDouble(ordinal),
        Oid.Float4 => reader.GetFloat(ordinal),
        Oid.Numeric => Exact.Double(WideNumeric.Text(reader, ordinal)),
        _ => Exact.Nearest<double>(reader.GetDecimal(ordinal)),
    });

    protected override T FromBinary(ReadOnlySpan<byte> bytes) => typeof(T) == typeof(float)
        ? T.CreateChecked(BinaryPrimitives.ReadSingleBigEndian(bytes))
        : T.CreateChecked(BinaryPrimitives.ReadDoubleBigEndian(bytes));

    protected override T FromJson(JsonElement element)
    {
        var text = JsonMarshal.GetRawUtf8Value(element).Trim((byte)'"');
        return T.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture) is var value && T.IsFinite(value) ? value : Exact.Real<T>(Exact.Double(text));
    }
}
