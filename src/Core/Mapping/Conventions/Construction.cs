using System.Reflection;

namespace Rowan.Core.Mapping;

/// <summary>A constructor, and the member that each of its parameters stands for. An optional parameter may stand for none.</summary>
internal sealed record Construction(ConstructorInfo Constructor, IReadOnlyList<MemberInfo?> Arguments)
{
    /// <summary>The constructor that fills the most members that have no setter, and of those the shortest.</summary>
    public static Construction Choose(Type type, IReadOnlyList<MemberInfo> members)
    {
        var all = type.GetConstructors(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
            .Where(c => c.GetParameters() is not [var only] || only.ParameterType != type)
            .Select(c => new Construction(c, [.. c.GetParameters().Select(p => MemberFor(p, members))]))
            .ToList();
        var best = all.Where(c => c.Unmatched is null)
            .OrderByDescending(c => c.Arguments.Count(m => m?.HasSetter() == false))
            .ThenBy(c => c.Arguments.Count)
            .ThenByDescending(c => c.Constructor.IsPublic)
            .FirstOrDefault();
        if (best is not null) return best;

        var parameter = all.MinBy(c => c.Arguments.Count)?.Unmatched;
        var fault = parameter is null
            ? "it has no constructor that can make one from a row."
            : $"its constructor's parameter '{parameter.Name}' matches no member in name and type."
                + Names.Suggest(parameter.Name ?? "", members.Select(m => m.Name));
        throw new MappingException(
            $"Cannot create {Names.Show(type)}: {fault} Name each parameter after a member, or add a constructor with none; a private one will do.");
    }

    private ParameterInfo? Unmatched => Constructor.GetParameters().FirstOrDefault(p => Arguments[p.Position] is null && !p.IsOptional);

    private static MemberInfo? MemberFor(ParameterInfo parameter, IReadOnlyList<MemberInfo> members) => members
        .Where(m => Names.Alike(m.Name, parameter.Name ?? "") && parameter.ParameterType.IsAssignableFrom(m.ValueType()))
        .OrderByDescending(m => m.Name == parameter.Name && m.IsPublic())
        .ThenByDescending(m => m.IsPublic())
        .FirstOrDefault();
}
