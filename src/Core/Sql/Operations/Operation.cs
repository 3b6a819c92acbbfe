namespace Rowan.Core.Sql;

/// <summary>
/// A computation that every engine spells in its own way. It means what the .NET member or operator of that name means for
/// the type of its first operand, in the invariant culture, and is null when an operand is.
/// </summary>
internal enum Operation
{
    /// <summary>Two numbers or spans of one type; a time and a <see cref="TimeSpan"/>; or a <see cref="DateOnly"/> and days.</summary>
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Negate,

    // On int and long only. The count of a shift is already within the width of the type.
    And,
    Or,
    Xor,
    Complement,
    ShiftLeft,
    ShiftRight,

    /// <summary>To the type of the result, among numbers and chars or among times. A fraction is cut, and a number out of range fails.</summary>
    Convert,

    /// <summary>The low bits of an integer, as an unchecked cast to a narrower integer leaves them.</summary>
    Wrap,

    /// <summary>Text to the type of the result.</summary>
    Parse,

    /// <summary>A value as text; a second operand is a literal <see cref="FormatPattern"/>.</summary>
    Format,

    Abs,
    Sign,
    Min,
    Max,
    Floor,
    Ceiling,
    Truncate,

    /// <summary>A number, its digits, and a literal <see cref="MidpointRounding"/> as an int.</summary>
    Round,

    // On double and float only.
    Sqrt,
    Cbrt,
    Pow,
    Exp,
    Log,
    Log2,
    Log10,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Atan2,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,

    /// <summary>Any number of strings.</summary>
    Concat,

    /// <summary>The UTF-16 units of a string, or the bytes of an array. Every position in a string counts such units too.</summary>
    Length,

    /// <summary>The char or byte at a position; null past the end.</summary>
    ElementAt,
    ElementAtOrDefault,

    /// <summary>A string in a string, or a byte in an array.</summary>
    Contains,
    StartsWith,
    EndsWith,

    /// <summary>A string, what to find, and perhaps where to start.</summary>
    IndexOf,
    LastIndexOf,

    /// <summary>A string, a start and perhaps a length. What lies past the end is left out, and a surrogate pair is never split.</summary>
    Substring,
    Replace,

    // A string, and a string of the chars to remove.
    Trim,
    TrimStart,
    TrimEnd,

    ToUpper,
    ToLower,

    // A string, a width, and a string of one char.
    PadLeft,
    PadRight,

    /// <summary>A key that sorts as <see cref="string.CompareOrdinal(string, string)"/> does, whatever the collation.</summary>
    OrdinalKey,

    /// <summary>A string, a <see cref="LikePattern"/>, and its escape character as a string that may be empty.</summary>
    Like,

    /// <summary>A string, a .NET regular expression, and its options as a literal int.</summary>
    IsMatch,

    Year,
    Month,
    Day,
    DayOfYear,
    DayOfWeek,
    Hour,
    Minute,
    Second,
    Date,
    Ticks,
    AddMonths,

    /// <summary>The span from the second time to the first.</summary>
    Since,

    /// <summary>A span of so many units: a long or a double, and the literal ticks of one unit.</summary>
    Span,

    /// <summary>The <see cref="DateTime"/> in UTC of a <see cref="DateTimeOffset"/>. <see cref="Convert"/> gives the one on its own clock.</summary>
    ToUtc,

    /// <summary>The <see cref="DateTimeOffset"/> of a <see cref="DateTime"/> that is taken to be in UTC.</summary>
    FromUtc,

    /// <summary>A <see cref="DateOnly"/> from a year, a month and a day.</summary>
    NewDate,

    /// <summary>A <see cref="TimeOnly"/> from an hour, a minute and a second.</summary>
    NewTime,

    NewGuid,
}
