using System.Globalization;
using System.Numerics;

namespace Rowan.Core.Values;

/// <summary>Conversions between numbers that keep the value or throw. A binary fraction stands for its shortest decimal spelling.</summary>
internal static class Exact
{
    private const NumberStyles Plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    /// <summary>A boxed value as <typeparamref name="T"/>, also when C# had widened it for a comparison.</summary>
    public static T Unbox<T>(object value) => value is T same ? same : (T)Convert.ChangeType(value, typeof(T), CultureInfo.InvariantCulture);

    public static T Integer<T>(decimal value) where T : INumberBase<T> =>
        decimal.IsInteger(value) ? T.CreateChecked(value) : throw new InvalidCastException("The number has a fraction.");

    public static decimal Decimal<T>(T value) where T : IFloatingPointIeee754<T>
    {
        Span<byte> text = stackalloc byte[32];
        if (!T.IsFinite(value) || !value.TryFormat(text, out var length, default, CultureInfo.InvariantCulture))
        {
            throw new OverflowException("The number is not finite.");
        }

        return Decimal(text[..length]);
    }

    public static decimal Decimal(ReadOnlySpan<byte> text) => TryDecimal(text, out var value)
        ? value
        : throw new FormatException("The value is not a number like 1234.5, or has more digits than a decimal holds.");

    public static bool TryDecimal(ReadOnlySpan<byte> text, out decimal value)
    {
        if (TryShortDecimal(text, out value)) return true;
        if (!decimal.TryParse(text, Plain, CultureInfo.InvariantCulture, out value)) return false;
        if (text.Length <= 28 && !text.ContainsAny("eE"u8)) return true;

        // Parsing rounds in silence, and rounding always leaves fewer digits.
        Span<byte> kept = stackalloc byte[32];
        return value.TryFormat(kept, out var length, default, CultureInfo.InvariantCulture)
            && SignificantDigits(kept[..length]) == SignificantDigits(text);
    }

    public static double Double(ReadOnlySpan<byte> text) =>
        double.TryParse(text, Plain, CultureInfo.InvariantCulture, out var value)
            ? value
            : throw new FormatException("The value is not a number like 1234.5.");

    /// <summary>The nearest <typeparamref name="T"/>, which must not turn a finite number into an infinity.</summary>
    public static T Real<T>(double value) where T : IFloatingPointIeee754<T>
    {
        var nearest = T.CreateTruncating(value);
        return T.IsInfinity(nearest) && double.IsFinite(value) ? throw new OverflowException($"The number is too large for {typeof(T).Name}.") : nearest;
    }

    /// <summary>The nearest binary fraction. The built-in cast can miss it by one step.</summary>
    public static T Nearest<T>(decimal value) where T : IFloatingPointIeee754<T>
    {
        Span<byte> text = stackalloc byte[32];
        value.TryFormat(text, out var length, default, CultureInfo.InvariantCulture);
        return T.Parse(text[..length], Plain, CultureInfo.InvariantCulture);
    }

    /// <summary>Whether a decimal comes back the same from a binary fraction.</summary>
    public static bool Survives<T>(decimal value) where T : IFloatingPointIeee754<T>
    {
        Span<byte> text = stackalloc byte[32];
        Nearest<T>(value).TryFormat(text, out var length, default, CultureInfo.InvariantCulture);
        return TryDecimal(text[..length], out var back) && back == value;
    }

    /// <summary>The same number without trailing zeros.</summary>
    public static decimal Trim(decimal value) => value == 0 ? 0 : value / 1.0000000000000000000000000000m;

    private static int SignificantDigits(ReadOnlySpan<byte> text)
    {
        if (text.IndexOfAny("eE"u8) is >= 0 and var exponent) text = text[..exponent];
        text = text.Trim("+-0."u8);
        return text.Length - text.Count((byte)'.');
    }

    /// <summary>Up to 18 digits with at most a point between them, as nearly every stored decimal is, without the cost of the general parser.</summary>
    private static bool TryShortDecimal(ReadOnlySpan<byte> text, out decimal value)
    {
        value = 0;
        if (text.Length is 0 or > 18) return false;
        var (digits, scale) = (0L, 0);
        for (var i = 0; i < text.Length; i++)
        {
            if (char.IsAsciiDigit((char)text[i])) digits = digits * 10 + (text[i] - '0');
            else if (text[i] == '.' && scale == 0 && i < text.Length - 1) scale = text.Length - 1 - i;
            else return false;
        }

        value = new((int)digits, (int)(digits >> 32), 0, isNegative: false, (byte)scale);
        return true;
    }
}
