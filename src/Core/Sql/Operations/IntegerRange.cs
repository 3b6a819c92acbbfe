namespace Rowan.Core.Sql;

/// <summary>The values that one of C#'s integer types holds.</summary>
internal readonly record struct IntegerRange(int Bits, bool IsSigned)
{
    public Int128 Min => IsSigned ? -(Int128.One << (Bits - 1)) : 0;

    public Int128 Max => Min + (Int128.One << Bits) - 1;

    /// <summary>Null for a type that is no integer.</summary>
    public static IntegerRange? Of(Type type) => type.IsEnum ? null : Type.GetTypeCode(type) switch
    {
        TypeCode.SByte => new(8, true),
        TypeCode.Byte => new(8, false),
        TypeCode.Int16 => new(16, true),
        TypeCode.UInt16 => new(16, false),
        TypeCode.Int32 => new(32, true),
        TypeCode.UInt32 => new(32, false),
        TypeCode.Int64 => new(64, true),
        TypeCode.UInt64 => new(64, false),
        _ => null,
    };

    /// <summary>Whether both types are integers, and the second holds every value of the first.</summary>
    public static bool Widens(Type from, Type to) => (Of(from), Of(to)) is ({ } narrow, { } wide) && wide.Min <= narrow.Min && narrow.Max <= wide.Max;
}
