using System.Linq.Expressions;
using System.Reflection;

namespace Rowan.Tests.Linq.RandomQueries;

/// <summary>The rows of a random query: scalars, the shop's entities, and pairs of any of them.</summary>
internal static class Shapes
{
    private static readonly Type[] Pairs = [new { A = 0, B = 0 }.GetType().GetGenericTypeDefinition(), typeof(Couple<,>)];
    private static readonly Type OuterPair = new { A = 0, Maybe = 0 }.GetType().GetGenericTypeDefinition();

    public static Type Plain(this Type type) => Nullable.GetUnderlyingType(type) ?? type;

    public static Type OrNull(this Type type) => type.IsValueType ? typeof(Nullable<>).MakeGenericType(type.Plain()) : type;

    public static Expression OrNull(this Expression value) => value.As(value.Type.OrNull());

    public static Expression As(this Expression value, Type type) => value.Type == type ? value : Expression.Convert(value, type);

    public static Expression Pair(Dice dice, Expression a, Expression b) => New(Pairs[dice.OneIn(4) ? 1 : 0], a, b);

    /// <summary>A pair whose second half may be null, as its name tells all who read through it.</summary>
    public static Expression PairWithMaybe(Expression a, Expression maybe) => New(OuterPair, a, maybe);

    /// <summary>The scalars that a row leads to. Past something that may be null they are cast to nullable, as a user would.</summary>
    public static IEnumerable<Expression> Scalars(Expression row) => Parts(row, mayBeNull: false, hops: 2).Where(p => Dice.IsScalar(p.Value.Type)).Select(Lifted);

    /// <summary>The entities, pairs and collections that a row leads to without passing a null.</summary>
    public static IEnumerable<Expression> Certain(Expression row) =>
        Parts(row, mayBeNull: false, hops: 1).Where(p => !p.MayBeNull && !Dice.IsScalar(p.Value.Type)).Select(p => p.Value);

    /// <summary>Scalars that differ between any two rows that differ.</summary>
    public static IEnumerable<Expression> Identity(Expression row) => Parts(row, mayBeNull: false, hops: 0)
        .Where(p => Dice.IsScalar(p.Value.Type))
        .Where(p => p.Value is not MemberExpression { Member: var member } || !IsEntity(member.DeclaringType!)
            || member.Name == "Id" || (member.DeclaringType == typeof(Edition) && member.Name is "BookId" or "Number"))
        .Select(Lifted);

    public static bool IsCollection(Type type) => type.IsGenericType && type.GetGenericTypeDefinition() == typeof(List<>);

    private static Expression Lifted((Expression Value, bool MayBeNull) part) => part.MayBeNull && part.Value.Type != typeof(bool) ? part.Value.OrNull() : part.Value;

    private static IEnumerable<(Expression Value, bool MayBeNull)> Parts(Expression row, bool mayBeNull, int hops) =>
        Dice.IsScalar(row.Type) || IsCollection(row.Type) ? [(row, mayBeNull)] :
        [
            (row, mayBeNull),
            .. from property in row.Type.GetProperties()
               let isHop = IsEntity(row.Type) && IsEntity(property.PropertyType)
               where hops > 0 || !isHop
               from part in Parts(Expression.Property(row, property), mayBeNull || IsOptional(property), isHop ? hops - 1 : hops)
               select part,
        ];

    private static bool IsOptional(PropertyInfo property) => !Dice.IsScalar(property.PropertyType)
        && (property.Name is "Maybe" or nameof(Author.Mentor) or nameof(Author.Profile) || (property.DeclaringType == typeof(Book) && property.Name == nameof(Book.Author)));

    private static bool IsEntity(Type type) => type.IsClass && type.Assembly == typeof(Author).Assembly;

    private static NewExpression New(Type definition, Expression a, Expression b)
    {
        var type = definition.MakeGenericType(a.Type, b.Type);
        var constructor = type.GetConstructors().Single();
        return definition == typeof(Couple<,>) ? Expression.New(constructor, a, b) : Expression.New(constructor, [a, b], type.GetProperties());
    }

    internal sealed record Couple<TA, TB>(TA A, TB B);
}
