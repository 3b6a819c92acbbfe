using System.Linq.Expressions;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;

namespace Rowan.Linq.Binding.Objects;

/// <summary>Sees through objects that a query builds: <c>new Dto(a.Id).Id</c> is <c>a.Id</c>, if the constructor only stores it.</summary>
internal static class NewObjects
{
    private const BindingFlags Instance = BindingFlags.Instance | BindingFlags.Public;

    public static bool IsTuple(Type type) =>
        typeof(ITuple).IsAssignableFrom(type)
            || (type.IsDefined(typeof(CompilerGeneratedAttribute)) && type.Name.Contains("AnonymousType", StringComparison.Ordinal));

    public static bool ComparesByValue(Type type) =>
        type.IsValueType || type.GetMethod(nameof(Equals), [typeof(object)])?.DeclaringType != typeof(object);

    /// <summary>The values that go into a new object.</summary>
    public static IEnumerable<Expression> Parts(Expression built) => built is MemberInitExpression init
        ? init.NewExpression.Arguments.Concat(init.Bindings.OfType<MemberAssignment>().Select(binding => binding.Expression))
        : ((NewExpression)built).Arguments;

    /// <summary>The members that hold the <see cref="Parts"/>; null if a part goes somewhere unknown.</summary>
    public static List<MemberInfo>? Members(Expression built)
    {
        var members = built.Type.GetProperties(Instance).Concat<MemberInfo>(built.Type.GetFields(Instance))
            .Where(member => ValueOf(built, member) is not null)
            .ToList();
        return members.Count >= Parts(built).Count() ? members : null;
    }

    /// <summary>What a member of a new object holds; null if code in the class may have changed it.</summary>
    public static Expression? ValueOf(Expression built, MemberInfo member)
    {
        if (built is NewExpression { Members: { } named } anonymous)
        {
            return named.ToList().FindIndex(m => m.Name == member.Name) is >= 0 and var i ? anonymous.Arguments[i] : null;
        }

        if (FieldBehind(built.Type, member) is not { } field) return null;
        if (built is MemberInitExpression init && init.Bindings.LastOrDefault(b => b.Member.Name == member.Name) is { } binding)
        {
            return binding.Member is FieldInfo || Argument(((PropertyInfo)binding.Member).SetMethod!, field) == 0
                ? (binding as MemberAssignment)?.Expression
                : null;
        }

        var call = (built as MemberInitExpression)?.NewExpression ?? (NewExpression)built;
        return call.Constructor is { } constructor && Argument(constructor, field) is { } position ? call.Arguments[position] : null;
    }

    /// <summary>The field itself, or the one that a property's getter returns and does nothing else with.</summary>
    private static FieldInfo? FieldBehind(Type type, MemberInfo member)
    {
        if (member is FieldInfo field) return field;
        var getter = type.GetProperties(Instance).FirstOrDefault(p => p.Name == member.Name)?.GetMethod;
        if (getter is null) return null;
        var code = IlInstruction.Essential(getter);
        return code is [{ Code: var self }, { Member: FieldInfo loaded }, _] && self == OpCodes.Ldarg_0 ? loaded : null;
    }

    /// <summary>The position of the argument that a constructor or setter stores in the field as it is.</summary>
    private static int? Argument(MethodBase method, FieldInfo field)
    {
        var code = IlInstruction.Read(method).Where(i => i.Code != OpCodes.Nop).ToList();
        var stores = new List<int?>();
        for (var i = 2; i < code.Count; i++)
        {
            // A store, a setter or a base constructor takes "this" and then its values straight from the arguments, or is not plain.
            var (count, position) = code[i].Member switch
            {
                FieldInfo stored when code[i].Code == OpCodes.Stfld && Same(stored, field) => (1, 0),
                MethodBase inner when inner.IsSpecialName && !inner.IsStatic && inner != method && code[i].Code != OpCodes.Newobj
                    && inner.DeclaringType!.IsAssignableFrom(method.DeclaringType)
                    && Argument(inner, field) is { } passed => (inner.GetParameters().Length, passed),
                _ => (0, 0),
            };
            if (count == 0) continue;
            var plain = i > count && code[i - count - 1].Argument == 0 && code.GetRange(i - count, count).TrueForAll(load => load.Argument > 0);
            stores.Add(plain ? code[i - count + position].Argument - 1 : null);
        }

        var reassigns = code.Exists(i => i.Code == OpCodes.Starg_S || i.Code.FlowControl == FlowControl.Cond_Branch);
        return stores is [var only] && !reassigns ? only : null;
    }

    private static bool Same(FieldInfo a, FieldInfo b) => a.MetadataToken == b.MetadataToken && a.Module == b.Module;
}
