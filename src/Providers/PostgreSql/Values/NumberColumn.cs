using System.Numerics;
using System.Text;
using Rowan.Core.Schema;
using Rowan.Core.Values;

namespace Rowan.PostgreSql.Values;

/// <summary>What a number column can hold.</summary>
internal sealed record NumberColumn(Wire Wire, int? Precision = null, int Scale = 0)
{
    public bool IsInteger => Wire == Wire.Int2 || Wire == Wire.Int4 || Wire == Wire.Int8;

    public bool IsBinaryFraction => Wire == Wire.Float4 || Wire == Wire.Float8;

    public bool IsUnbounded => Wire == Wire.Numeric && Precision is null;

    /// <summary>The column's type, as a cast spells it.</summary>
    public string Declared => Precision is null ? Wire.Name : FormattableString.Invariant($"numeric({Precision},{Scale})");

    /// <summary>Why a number is refused.</summary>
    public string Limit => $"a column of type {Declared} would round it or cannot hold it";

    /// <summary>The greatest value of an integer or money column. The least is one step further from zero.</summary>
    private decimal Greatest => Wire == Wire.Int2 ? short.MaxValue : Wire == Wire.Int4 ? int.MaxValue : long.MaxValue * Step;

    private decimal Step => Wire == Wire.Money ? 0.01m : 1;

    public static NumberColumn? Of(CatalogType type) => type.Name switch
    {
        "int2" => new(Wire.Int2),
        "int4" => new(Wire.Int4),
        "int8" => new(Wire.Int8),
        "float4" => new(Wire.Float4),
        "float8" => new(Wire.Float8),
        "money" => new(Wire.Money),
        "numeric" => new(Wire.Numeric, type.Precision, type.Scale ?? 0),
        _ => null,
    };

    /// <summary>A number as the C# type that Npgsql sends on a wire.</summary>
    public static object Box<T>(T value, Wire wire) where T : INumber<T>
    {
        if (wire == Wire.Int2) return short.CreateChecked(value);
        if (wire == Wire.Int4) return int.CreateChecked(value);
        if (wire == Wire.Int8) return long.CreateChecked(value);
        if (wire == Wire.Float4) return value is decimal exact ? Exact.Nearest<float>(exact) : float.CreateTruncating(value);
        if (wire == Wire.Float8) return value is decimal exact ? Exact.Nearest<double>(exact) : double.CreateTruncating(value);
        return value switch { double real => Exact.Decimal(real), float real => Exact.Decimal(real), _ => decimal.CreateChecked(value) };
    }

    public object Nearest(decimal value) => Box(IsBinaryFraction ? value : Math.Clamp(Math.Round(value, Step.Scale), -Greatest - Step, Greatest), Wire);

    public string? Misfit<T>(T value) where T : INumber<T> => Holds(value) ? null : Limit;

    private bool Holds<T>(T value) where T : INumber<T>
    {
        decimal number;
        if (value is not (double or float)) number = decimal.CreateChecked(value);
        else if (IsBinaryFraction) return Wire == Wire.Float8 || T.IsNaN(value) || T.CreateTruncating(float.CreateTruncating(value)) == value;
        else if (!Exact.TryDecimal(Encoding.UTF8.GetBytes(PostgresText.Of(value)!), out number)) return false;

        if (IsBinaryFraction) return Wire == Wire.Float4 ? Exact.Survives<float>(number) : Exact.Survives<double>(number);
        if (Wire != Wire.Numeric) return number % Step == 0 && number >= -Greatest - Step && number <= Greatest;
        if (Precision is not { } precision) return true;
        return (Scale >= 28 || number % Power(-Scale) == 0) && (precision - Scale > 28 || Math.Abs(number) < Power(precision - Scale));
    }

    private static decimal Power(int exponent) => exponent <= 0 ? new(1, 0, 0, false, (byte)Math.Min(-exponent, 28)) : 10 * Power(Math.Min(exponent, 28) - 1);
}
