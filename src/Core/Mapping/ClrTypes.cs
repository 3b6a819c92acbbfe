using System.Reflection;

namespace Rowan.Core.Mapping;

/// <summary>The questions that mapping and binding ask about C# types.</summary>
internal static class ClrTypes
{
    public static Type NonNullable(this Type type) => Nullable.GetUnderlyingType(type) ?? type;

    public static bool CanBeNull(this Type type) => !type.IsValueType || Nullable.GetUnderlyingType(type) is not null;

    public static Type OrNull(this Type type) => type.CanBeNull() ? type : typeof(Nullable<>).MakeGenericType(type);

    public static object? DefaultValue(this Type type) => type.CanBeNull() ? null : Activator.CreateInstance(type);

    public static bool IsWholeNumber(this Type type) => !type.IsEnum && Type.GetTypeCode(type) is >= TypeCode.SByte and <= TypeCode.UInt64;

    public static bool IsMadeFrom(this Type type, Type definition) => type.IsGenericType && type.GetGenericTypeDefinition() == definition;

    public static Type ValueType(this MemberInfo member) => member is PropertyInfo property ? property.PropertyType : ((FieldInfo)member).FieldType;

    /// <summary>The class and then each of its bases, short of <see cref="object"/>.</summary>
    public static IEnumerable<Type> AndBases(this Type type)
    {
        for (var current = type; current is not null && current != typeof(object); current = current.BaseType) yield return current;
    }

    /// <summary>The <c>T</c> of a type that is an <c>IEnumerable&lt;T&gt;</c>, or null.</summary>
    public static Type? ElementType(this Type type) => type.IsArray
        ? type.GetElementType()
        : type.GetInterfaces().Prepend(type).FirstOrDefault(i => i.IsMadeFrom(typeof(IEnumerable<>)))?.GetGenericArguments()[0];

    /// <summary>Calls a private static generic method with type arguments that are known only at run time.</summary>
    public static TResult CallGeneric<TResult>(this Type owner, string method, Type[] typeArguments, params object?[] arguments) =>
        (TResult)owner.GetMethod(method, BindingFlags.NonPublic | BindingFlags.Static)!.MakeGenericMethod(typeArguments)
            .Invoke(null, BindingFlags.DoNotWrapExceptions, null, arguments, null)!;
}
