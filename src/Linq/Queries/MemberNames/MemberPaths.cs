using System.Linq.Expressions;
using System.Reflection;
using Rowan.Core.Mapping;
using Rowan.Linq.Caching;
using Rowan.Linq.Execution;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Queries;

/// <summary>Turns a dotted name into member accesses. Of a mapped class, only columns and references can be named.</summary>
internal static class MemberPaths
{
    private const int MaxSteps = 8;

    public static Expression Resolve(IQueryable source, Expression row, string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        var context = (source.Provider as QueryProvider)?.Context;
        var steps = path.Split('.');
        if (steps.Length > MaxSteps || path.Length > 1000)
        {
            throw new MappingException($"A member's name may have at most {MaxSteps} parts and 1000 characters.");
        }

        var isMapped = source.Expression.Mentions(node => node is TableRoot root && root.Entity == row.Type);
        var entity = isMapped ? context?.Model.Entity(row.Type) : context?.Model.Entities.FirstOrDefault(e => e.ClrType == row.Type);
        foreach (var step in steps)
        {
            var members = entity is not null
                ? MembersOf(entity)
                : [.. row.Type.GetProperties(BindingFlags.Instance | BindingFlags.Public).Where(p => p.GetIndexParameters().Length == 0)];
            var member = members.Find(m => m.Name == step) ?? members.Find(m => Names.Alike(m.Name, step.Trim()))
                ?? throw new MappingException(
                    $"{row.Type.Name} has no member '{step}' to sort or filter by.{Names.Suggest(step, members.Select(m => m.Name))}");
            row = Expression.MakeMemberAccess(row, member);
            var navigation = entity?.FindNavigation(member);
            if (navigation is { IsLazy: true }) row = Expression.Property(row, nameof(Ref<>.Value));
            entity = navigation?.Target;
        }

        return entity is null
            ? row
            : throw new MappingException($"'{path}' is a relation. Name one of its members, as in '{path}.{MembersOf(entity)[0].Name}'.");
    }

    public static Converter? ConverterOf(IQueryable source, MemberExpression member)
    {
        if (source.Provider is not QueryProvider { Context: var context }) return null;
        return context.Model.Entities.FirstOrDefault(e => e.ClrType == member.Expression!.Type)?.FindColumn(member.Member)?.Converter
            ?? context.Storage.Settings.Coercions.GetValueOrDefault(member.Type.NonNullable());
    }

    private static List<MemberInfo> MembersOf(EntityMap entity) =>
        [.. entity.Columns.Select(column => column.Member).OfType<MemberInfo>(), .. entity.Navigations.Where(n => !n.IsCollection).Select(n => n.Member)];
}
