using System.Linq.Expressions;
using CsCheck;

namespace Rowan.Tests.Linq.RandomQueries;

/// <summary>The choices of one query, all drawn from one seed.</summary>
internal sealed class Dice(ulong seed)
{
    // Mostly values that the shop's rows hold, so that filters match some rows and miss others.
    private static readonly Dictionary<Type, Gen<object>> Values = new object[][]
    {
        [-1, 0, 1, 2, 3, 4, 5, 28, 34, 77, 320, 2001, 2010],
        [0L, 250L, 1000L, 5_000_000_000L],
        [0m, 0.1m, 4.0m, 9m, 10.50m, 19.99m, 80m],
        [0d, 3.25, 4.5],
        [true, false],
        ["", "a", "A", "Ann", "Abc", "abc", "red", "blue", "UK", "%", "5%", "_", "\\", "'", " ", "É", "null", "Good"],
        [Level.Low, Level.Medium, Level.High],
        [Genre.Poetry, Genre.Crime, Genre.Science],
        [new DateTime(2020, 1, 31, 9, 30, 0), new DateTime(2021, 12, 31), new DateTime(2020, 2, 29, 23, 59, 59, 500)],
        [new DateOnly(2001, 5, 17), new DateOnly(2010, 6, 1)],
    }.ToDictionary(values => values[0].GetType(), values => Gen.OneOfConst(values));

    private readonly PCG _source = new(1, seed * 0x9E3779B97F4A7C15);
    private int _names;

    public static bool IsScalar(Type type) => Values.ContainsKey(type.Plain());

    public int Between(int least, int most) => Draw(Gen.Int[least, most]);

    public bool OneIn(int times) => Between(1, times) == 1;

    public T Pick<T>(params IReadOnlyList<T> options) => options[Between(0, options.Count - 1)];

    public ParameterExpression Parameter(Type type) => Expression.Parameter(type, $"x{_names++}");

    /// <summary>A value of the type, written inline or held in a variable.</summary>
    public Expression Value(Type type, bool mayBeNull = true) => Hold(Any(type, mayBeNull), type);

    public Expression List(Type type)
    {
        var items = Array.CreateInstance(type, Between(0, 4));
        for (var i = 0; i < items.Length; i++)
        {
            items.SetValue(Any(type, mayBeNull: true), i);
        }

        return Capture(items, items.GetType());
    }

    public Expression Hold(object? value, Type type) => OneIn(2) ? Expression.Constant(value, type) : Capture(value, type);

    private static MemberExpression Capture(object? value, Type type) =>
        Expression.Field(Expression.Constant(Activator.CreateInstance(typeof(Variable<>).MakeGenericType(type), [value])), "Value");

    private object? Any(Type type, bool mayBeNull) => mayBeNull && type == type.OrNull() && OneIn(4) ? null : Draw(Values[type.Plain()]);

    private T Draw<T>(Gen<T> generator) => generator.Generate(_source, null, out _);

    private sealed class Variable<T>(T value)
    {
        public readonly T Value = value;

        public override string ToString() => $"variable({Snapshot.Of(Value)})";
    }
}
