using System.Globalization;
using System.Numerics;
using System.Reflection;
using Rowan.Core.Sql;
using static Rowan.Sqlite.Functions.Callbacks;

namespace Rowan.Sqlite.Functions;

/// <summary>The .NET members for numbers, each written once for every type that has it.</summary>
internal static class NumberCallbacks
{
    public static Callback? Find(MemberName name) => name switch
    {
        { Operation: Operation.Parse, Target: { } to } when IsNumber(to) => Table(nameof(Parse), name, to),
        { Target: { } to } when IsNumber(name.On, orChar: true) && IsNumber(to, orChar: true) => Table(nameof(Conversion), name, name.On, to),
        _ when !IsNumber(name.On) => null,
        _ when IntegerRange.Of(name.On) is not null => Table(nameof(Integer), name, name.On),
        _ => Table(name.On == typeof(decimal) ? nameof(Fractional) : nameof(Float), name, name.On),
    };

    private static bool IsNumber(Type type, bool orChar = false) =>
        IntegerRange.Of(type) is not null || type == typeof(decimal) || type == typeof(double) || type == typeof(float) || (orChar && type == typeof(char));

    private static Callback? Table(string table, MemberName name, params Type[] types) =>
        (Callback?)typeof(NumberCallbacks).GetMethod(table, BindingFlags.NonPublic | BindingFlags.Static)!.MakeGenericMethod(types).Invoke(null, [name.Operation]);

    private static Callback? Parse<T>(Operation operation)
        where T : INumber<T> => operation == Operation.Parse ? Of((string text) => T.Parse(text, CultureInfo.InvariantCulture)) : null;

    private static Callback? Conversion<T, TTarget>(Operation operation)
        where T : INumber<T>
        where TTarget : INumber<TTarget> => operation switch
        {
            Operation.Convert => Of((T x) => TTarget.CreateChecked(x)),
            Operation.Wrap => Of((T x) => TTarget.CreateTruncating(x)),
            _ => null,
        };

    private static Callback? Number<T>(Operation operation)
        where T : INumber<T> => operation switch
        {
            Operation.Add => Of((T x, T y) => checked(x + y)),
            Operation.Subtract => Of((T x, T y) => checked(x - y)),
            Operation.Multiply => Of((T x, T y) => checked(x * y)),
            Operation.Divide => Of((T x, T y) => x / y),
            Operation.Remainder => Of((T x, T y) => x % y),
            Operation.Negate => Of((T x) => checked(-x)),
            Operation.Abs => Of<T, T>(T.Abs),
            Operation.Sign => Of<T, int>(T.Sign),
            Operation.Min => Of<T, T, T>(T.Min),
            Operation.Max => Of<T, T, T>(T.Max),
            Operation.Format => Format<T>(),
            _ => null,
        };

    private static Callback? Integer<T>(Operation operation)
        where T : IBinaryInteger<T> => operation switch
        {
            Operation.Xor => Of((T x, T y) => x ^ y),
            Operation.ShiftLeft => Of((T x, int count) => x << count),
            _ => Number<T>(operation),
        };

    private static Callback? Fractional<T>(Operation operation)
        where T : IFloatingPoint<T> => operation switch
        {
            Operation.Floor => Of<T, T>(T.Floor),
            Operation.Ceiling => Of<T, T>(T.Ceiling),
            Operation.Truncate => Of<T, T>(T.Truncate),
            Operation.Round => Of((T x, int digits, int mode) => T.Round(x, digits, (MidpointRounding)mode)),
            _ => Number<T>(operation),
        };

    private static Callback? Float<T>(Operation operation)
        where T : IFloatingPointIeee754<T> => operation switch
        {
            Operation.Sqrt => Of<T, T>(T.Sqrt),
            Operation.Cbrt => Of<T, T>(T.Cbrt),
            Operation.Pow => Of<T, T, T>(T.Pow),
            Operation.Exp => Of<T, T>(T.Exp),
            Operation.Log => Of<T, T>(T.Log),
            Operation.Log2 => Of<T, T>(T.Log2),
            Operation.Log10 => Of<T, T>(T.Log10),
            Operation.Sin => Of<T, T>(T.Sin),
            Operation.Cos => Of<T, T>(T.Cos),
            Operation.Tan => Of<T, T>(T.Tan),
            Operation.Asin => Of<T, T>(T.Asin),
            Operation.Acos => Of<T, T>(T.Acos),
            Operation.Atan => Of<T, T>(T.Atan),
            Operation.Atan2 => Of<T, T, T>(T.Atan2),
            Operation.Sinh => Of<T, T>(T.Sinh),
            Operation.Cosh => Of<T, T>(T.Cosh),
            Operation.Tanh => Of<T, T>(T.Tanh),
            Operation.Asinh => Of<T, T>(T.Asinh),
            Operation.Acosh => Of<T, T>(T.Acosh),
            Operation.Atanh => Of<T, T>(T.Atanh),
            _ => Fractional<T>(operation),
        };
}
