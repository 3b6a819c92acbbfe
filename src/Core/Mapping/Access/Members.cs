using System.Linq.Expressions;
using System.Reflection;
using System.Reflection.Emit;

namespace Rowan.Core.Mapping;

/// <summary>Finds the members of a class and the way to set each: a setter of any visibility, or the field behind it.</summary>
internal static class Members
{
    private const BindingFlags Declared = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    /// <summary>Readable properties and fields, those of base classes first. Each is as its declaring class sees it, private setter included.</summary>
    public static IEnumerable<MemberInfo> Of(Type type)
    {
        var members = new OrderedDictionary<string, MemberInfo>();
        foreach (var owner in type.AndBases().Reverse())
        {
            foreach (var property in owner.GetProperties(Declared).OrderBy(p => p.MetadataToken))
            {
                // An override is reached through the property that it overrides, which may have the setter that it lacks.
                if (property.GetMethod is { } getter && getter.GetParameters().Length == 0 && getter.GetBaseDefinition().DeclaringType == owner)
                {
                    members[property.Name] = property;
                }
            }

            foreach (var field in owner.GetFields(Declared).Where(f => !f.IsPrivate).OrderBy(f => f.MetadataToken)) members[field.Name] = field;
        }

        return members.Values;
    }

    public static bool IsPublic(this MemberInfo member) => member is PropertyInfo { GetMethod.IsPublic: true } or FieldInfo { IsPublic: true };

    public static bool HasSetter(this MemberInfo member) => member is PropertyInfo { CanWrite: true } or FieldInfo { IsInitOnly: false };

    /// <summary>Whether C# lets it be assigned after construction, which an init-only property does not.</summary>
    public static bool CanBeAssigned(this MemberInfo member) =>
        member.HasSetter() && (member as PropertyInfo)?.SetMethod!.ReturnParameter.GetRequiredCustomModifiers().Length is null or 0;

    /// <summary>The field behind a member: the compiler's, or one that is named after it.</summary>
    public static FieldInfo? BackingField(this MemberInfo member)
    {
        if (member is FieldInfo itself) return itself;
        var camel = char.ToLowerInvariant(member.Name[0]) + member.Name[1..];
        string[] names = [$"<{member.Name}>k__BackingField", $"_{camel}", camel, $"_{member.Name}", $"m_{camel}", $"<{camel}>P"];
        return names.Select(name => member.DeclaringType!.GetField(name, Declared))
            .FirstOrDefault(field => field is not null && member.ValueType().IsAssignableFrom(field.FieldType));
    }

    /// <summary>The member itself if it has a setter, else its backing field, else null.</summary>
    public static MemberInfo? Writable(this MemberInfo member) => member.HasSetter() ? member : member.BackingField();

    public static Expression Assign(Expression entity, MemberInfo member, Expression value)
    {
        var target = member.Writable()
            ?? throw new MappingException(
                $"{entity.Type.Name}.{member.Name} cannot be set after construction. Give it a setter; a private one will do.");
        if (value.Type != target.ValueType()) value = Expression.Convert(value, target.ValueType());
        return target is FieldInfo { IsInitOnly: true } field
            ? Expression.Invoke(Expression.Constant(ReadOnlySetter(field)), entity, value)
            : Expression.Assign(Expression.MakeMemberAccess(entity, target), value);
    }

    public static Func<object, object?> Getter(MemberInfo member)
    {
        var entity = Expression.Parameter(typeof(object));
        var value = Expression.MakeMemberAccess(Expression.Convert(entity, member.DeclaringType!), member);
        return Expression.Lambda<Func<object, object?>>(Expression.Convert(value, typeof(object)), entity).Compile();
    }

    public static Action<object, object?> Setter(MemberInfo member)
    {
        var (entity, value) = (Expression.Parameter(typeof(object)), Expression.Parameter(typeof(object)));
        var assignment = Assign(Expression.Convert(entity, member.DeclaringType!), member, value);
        return Expression.Lambda<Action<object, object?>>(assignment, entity, value).Compile();
    }

    // Expression trees refuse to assign a readonly field, but the runtime allows it.
    private static Delegate ReadOnlySetter(FieldInfo field)
    {
        Type[] parameters = [field.DeclaringType!, field.FieldType];
        var method = new DynamicMethod($"Set{field.Name}", null, parameters, field.Module, skipVisibility: true);
        var il = method.GetILGenerator();
        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Ldarg_1);
        il.Emit(OpCodes.Stfld, field);
        il.Emit(OpCodes.Ret);
        return method.CreateDelegate(Expression.GetActionType(parameters));
    }
}
