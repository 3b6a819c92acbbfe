using System.Reflection;
using System.Reflection.Emit;

namespace Rowan.Linq.Binding.Objects;

/// <summary>One instruction of a compiled method: enough of it to tell whether a constructor or accessor only moves a value.</summary>
/// <param name="Code">The operation.</param>
/// <param name="Member">The field or method that it names.</param>
/// <param name="Argument">The argument that it loads; 0 is <c>this</c>.</param>
internal readonly record struct IlInstruction(OpCode Code, MemberInfo? Member, int? Argument)
{
    private static readonly Dictionary<short, OpCode> Codes =
        typeof(OpCodes).GetFields().Select(field => (OpCode)field.GetValue(null)!).ToDictionary(code => code.Value);

    /// <summary>The instructions without those that a debug build adds around a result.</summary>
    public static List<IlInstruction> Essential(MethodBase method) =>
        [.. Read(method).Where(i => i.Code != OpCodes.Nop && i.Code != OpCodes.Stloc_0 && i.Code != OpCodes.Ldloc_0 && i.Code != OpCodes.Br_S)];

    /// <summary>None for a method with no body to read, such as an abstract one or one that was compiled at run time.</summary>
    public static IEnumerable<IlInstruction> Read(MethodBase method)
    {
        var il = (method.DeclaringType is null ? null : method.GetMethodBody()?.GetILAsByteArray()) ?? [];
        var typeArguments = method.IsGenericMethod ? method.GetGenericArguments() : null;
        for (var at = 0; at < il.Length;)
        {
            var code = Codes[il[at] == 0xFE ? (short)(0xFE00 | il[at + 1]) : il[at]];
            at += code.Size;
            var member = code.OperandType is OperandType.InlineField or OperandType.InlineMethod
                ? method.Module.ResolveMember(BitConverter.ToInt32(il, at), method.DeclaringType!.GetGenericArguments(), typeArguments)
                : null;
            var place = code.Value - OpCodes.Ldarg_0.Value;
            yield return new(code, member, place is >= 0 and <= 3 ? place : code == OpCodes.Ldarg_S ? il[at] : null);
            at += code.OperandType switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + 4 * BitConverter.ToInt32(il, at),
                _ => 4,
            };
        }
    }
}
