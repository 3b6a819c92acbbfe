using System.ComponentModel;
using System.Globalization;
using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using Rowan.Core.Mapping;
using Rowan.Linq.Binding.Objects;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Queries;

/// <summary>Builds the condition that a <see cref="MemberTest"/> stands for.</summary>
internal static class MemberTests
{
    /// <summary>In the order of <see cref="MemberTest"/>.</summary>
    private static readonly ExpressionType[] Comparisons =
    [
        ExpressionType.Equal, ExpressionType.NotEqual,
        ExpressionType.LessThan, ExpressionType.LessThanOrEqual, ExpressionType.GreaterThan, ExpressionType.GreaterThanOrEqual,
    ];

    public static Expression Build(Expression member, Converter? converter, MemberTest test, object? value)
    {
        if (test > MemberTest.NotEqual && converter is { ModelType.IsEnum: false } && (converter.KeepsOrder || WrappedValues.Unwraps(converter)))
        {
            // A typed id has no order of its own, so it takes that of its stored value.
            var stored = Expression.Call(typeof(WrappedValues), nameof(WrappedValues.Stored), [member.Type, converter.StoredType.OrNull()], member);
            return Build(stored, null, test, Fit(value, member, converter) is { } given ? converter.ToStored(given) : null);
        }

        var type = member.Type.OrNull();

        // A field of a box is a captured value, and so a parameter; a constant would go into the SQL.
        var box = (IStrongBox)Activator.CreateInstance(typeof(StrongBox<>).MakeGenericType(type))!;
        box.Value = Fit(value, member, converter);
        Expression left = member.As(type), right = Expression.Field(Expression.Constant(box), nameof(StrongBox<>.Value));
        if (test >= MemberTest.Contains)
        {
            if (type != typeof(string) || value is null)
            {
                throw new ArgumentException(
                    $"{test} needs a string member and a value, but was given {member} and {(value is null ? "null" : "a value")}.", nameof(test));
            }

            var found = Expression.Call(left, test.ToString(), null, right, Expression.Constant(StringComparison.Ordinal));
            return Expression.AndAlso(Expression.NotEqual(left, Expression.Constant(null, type)), found);
        }

        if (test > MemberTest.NotEqual && type == typeof(string))
        {
            (left, right) = (Expression.Call(typeof(string), nameof(string.CompareOrdinal), null, left, right), Expression.Constant(0));
        }

        if (type.NonNullable().IsEnum && Enum.GetUnderlyingType(type.NonNullable()).OrNull() is var number)
        {
            (left, right) = (Expression.Convert(left, number), Expression.Convert(right, number));
        }

        try
        {
            return Expression.MakeBinary(Comparisons[(int)test], left, right);
        }
        catch (InvalidOperationException error)
        {
            throw new ArgumentException($"{member} is a {type.NonNullable().Name}, which has no test {test}.", nameof(test), error);
        }
    }

    private static object? Fit(object? value, Expression member, Converter? converter)
    {
        var type = member.Type.NonNullable();
        if (value is null || type.IsInstanceOfType(value)) return value;
        try
        {
            var text = Convert.ToString(value, CultureInfo.InvariantCulture)!;

            // A type with no text of its own, such as a typed id, is written as what it is stored as.
            return converter is { Json: null } && !TypeDescriptor.GetConverter(type).CanConvertFrom(typeof(string))
                ? converter.FromStored(converter.StoredType.IsInstanceOfType(value) ? value : Parse(text, converter.StoredType)!)
                : Parse(text, type);
        }
        catch (Exception error) when (error is FormatException or ArgumentException or NotSupportedException or OverflowException)
        {
            throw new ValueConversionException($"The value to compare with {((MemberExpression)member).Member.Name} is not a {Names.Show(type)}. "
                + (type.IsEnum ? $"Pass one of {string.Join(", ", Enum.GetNames(type))}." : "Pass one, or its text in the invariant culture."));
        }
    }

    private static object? Parse(string text, Type type)
    {
        if (type == typeof(DateTime)) return DateTime.Parse(text, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal);
        if (string.IsNullOrWhiteSpace(text) && type != typeof(string)) throw new FormatException();
        if (type.IsEnum && Array.FindAll(Enum.GetNames(type), n => Names.Alike(n, text)) is [var name]) text = name;
        return TypeDescriptor.GetConverter(type).ConvertFromInvariantString(text);
    }
}
