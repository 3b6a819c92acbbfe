using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;

namespace Rowan.Linq.Binding.Objects;

/// <summary>Looks into the user's own methods, which an expression tree names but does not hold.</summary>
internal static class CompiledCode
{
    private const int MaxMethods = 200;

    /// <summary>The getters and fields that a method uses, also through the lambdas and other methods of its assembly that it calls.</summary>
    public static IEnumerable<MemberInfo> MembersUsedBy(MethodBase method)
    {
        var (pending, seen) = (new Queue<MethodBase>([method]), new HashSet<MethodBase> { method });
        while (pending.TryDequeue(out var next))
        {
            foreach (var (code, member, _) in IlInstruction.Read(next))
            {
                if (member is null || code == OpCodes.Stfld) continue;
                yield return member;

                // An accessor that the compiler wrote tells no more than its name does.
                if (member is MethodBase called && called.Module == method.Module && !IsAutomatic(called) && seen.Count < MaxMethods
                    && seen.Add(called))
                {
                    pending.Enqueue(called);
                }
            }
        }
    }

    private static bool IsAutomatic(MethodBase method) =>
        method.IsSpecialName && method.IsDefined(typeof(CompilerGeneratedAttribute));
}
