using System.Linq.Expressions;
using System.Reflection;
using Rowan.Core.Mapping;
using Rowan.Linq.Binding.Logic;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Objects;

/// <summary>Reads a member out of a bound object: a column or relation of an entity, or a part of something that the query built.</summary>
internal static class MemberBinder
{
    /// <summary>The member's bound value; null if it is not a part of the object, but computed from it.</summary>
    public static Expression? Access(Scope scope, Expression owner, MemberInfo member)
    {
        var type = member.ValueType();
        if (Nullable.GetUnderlyingType(member.DeclaringType!) is not null && !SqlValues.IsLocal(owner)) return OfNullable(scope, owner, member, type);
        if (Relations.Unwrap(owner) is { } target) return member.Name == nameof(Ref<>.Value) ? target : null;

        var value = owner.Plain() switch
        {
            EntityShape entity when entity.Entity.FindColumn(member) is { } column => entity.Member(column),
            EntityShape entity when entity.Entity.FindNavigation(member) is { } navigation => Relations.Follow(scope, entity, navigation).As(type),
            OptionalShape optional => Access(scope, optional.Value, member) is { } part ? OfOptional(scope, optional, part) : null,
            GroupShape group when member.Name == nameof(IGrouping<,>.Key) => group.Key,
            LocalShape local => local.Rows.Member(scope, local, member),
            var built and (NewExpression or MemberInitExpression) => NewObjects.ValueOf(built, member) ?? OfNewEntity(scope, built, member),
            ConditionalExpression choice => Access(scope, choice.IfTrue, member) is { } yes && Access(scope, choice.IfFalse, member) is { } no
                ? Conditions.Choose(scope, choice.Test, yes, no, type)
                : null,
            var local when SqlValues.IsLocal(local) => OfLocal(scope, local, member, type),
            _ => null,
        };
        return value is null ? null : Conditions.Retype(value, type);
    }

    /// <summary>A mapped member gives back what it was given, however it keeps it.</summary>
    private static Expression? OfNewEntity(Scope scope, Expression built, MemberInfo member) =>
        built is MemberInitExpression init
            && scope.Translation.Model.Entities.Any(entity => entity.ClrType == built.Type && entity.FindColumn(member) is not null)
            ? (init.Bindings.LastOrDefault(binding => binding.Member.Name == member.Name) as MemberAssignment)?.Expression
            : null;

    private static Expression OfOptional(Scope scope, OptionalShape optional, Expression part) => optional.Value.Plain() switch
    {
        // The default of a struct has members too.
        { Type.IsValueType: true } => Absence.OrDefault(scope, part, optional.Marker, null, isNeverNull: false),
        var local when SqlValues.IsLocal(local) && part is ScalarShape scalar => Absence.Guard(scope, scalar, optional.Marker),
        _ => Absence.Propagate(scope, part, optional.Marker),
    };

    private static Expression? OfLocal(Scope scope, Expression local, MemberInfo member, Type type) => scope.Values.IsNull(local)
        ? Absence.Missing(scope, type)
        : SqlValues.Compute(Expression.MakeMemberAccess(local.As(member.DeclaringType!), member));

    private static ScalarShape? OfNullable(Scope scope, Expression owner, MemberInfo member, Type type)
    {
        if (member.Name == nameof(Nullable<>.Value)) return owner.Plain() is ScalarShape scalar ? new ScalarShape(scalar.Sql, type) : null;
        return Absence.IsNull(scope, owner) is { } isNull ? scope.Truth(scope.Predicates.Not(isNull)) : null;
    }
}
