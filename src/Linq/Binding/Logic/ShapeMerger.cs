using System.Linq.Expressions;
using Rowan.Core.Mapping;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Objects;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Caching;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Logic;

/// <summary>
/// Makes one shape out of two that a row may have, as the sides of a union or the branches of a <c>?:</c>.
/// It walks both together, and leaves to its subclass how two SQL values become one.
/// </summary>
internal abstract class ShapeMerger(Scope scope)
{
    protected Scope Scope => scope;

    public Expression Merge(Expression left, Expression right)
    {
        var type = CommonType(left.Type, right.Type);
        var merged = MergeAlike(left.WithoutCasts(), right.WithoutCasts()) ?? MergeUnlike(left, right, type);

        // The cast goes inside, so that an absent struct is null and not its default.
        return merged is OptionalShape optional
            ? new OptionalShape(optional.Marker, Conditions.Retype(optional.Value, type))
            : Conditions.Retype(merged, type);
    }

    /// <summary>The value that is the one or the other, whichever side the row is from.</summary>
    public abstract SqlExpr Combine(SqlExpr left, SqlExpr right);

    /// <summary>For parts that are not built the same way, or that hold client code.</summary>
    protected abstract Expression MergeUnlike(Expression left, Expression right, Type type);

    private static Type CommonType(Type left, Type right)
    {
        if (left.IsAssignableFrom(right)) return left;
        return right.IsAssignableFrom(left) ? right : CommonType(left.BaseType ?? typeof(object), right);
    }

    private Expression? MergeAlike(Expression left, Expression right)
    {
        if (IsNull(left) && IsNull(right)) return left;
        if (Operands.Merged(scope, left, right) is var (l, r))
        {
            return new ScalarShape(Combine(l, r), left.Type == right.Type ? left.Type : l.Type.ClrType.OrNull());
        }

        if (IsNull(left)) return MergeOptional(Absent(right), right);
        if (IsNull(right)) return MergeOptional(left, Absent(left));
        return (left, right) switch
        {
            (OptionalShape, _) or (_, OptionalShape) => MergeOptional(left, right),
            (EntityShape a, EntityShape b) when a.Table == b.Table => MergeEntities(a, b),
            (SequenceShape { Navigation: { } navigation } a, SequenceShape b) when navigation == b.Navigation =>
                Relations.Follow(scope, MergeEntities(a.Owner!, b.Owner!), navigation),
            (NewExpression a, NewExpression b) when IsBuiltAlike(a, b) => MergeArguments(a, b),
            (MemberInitExpression a, MemberInitExpression b) when IsBuiltAlike(a, b) => MergeInitializers(a, b),
            (NewExpression or MemberInitExpression, _) when Mirror(left, right) is { } built => MergeAlike(left, built),
            (_, NewExpression or MemberInitExpression) when Mirror(right, left) is { } built => MergeAlike(built, right),
            (CapturedValue { Original: NewExpression a }, _) => MergeAlike(a.Update(a.Arguments.Select(SqlValues.Compute)), right),
            _ => null,
        };
    }

    private EntityShape MergeEntities(EntityShape left, EntityShape right)
    {
        var moreIncludes = right.Includes.Where(include => left.Includes.All(own => own.Navigation != include.Navigation));
        return new(left.Table, [.. left.Columns.Zip(right.Columns, Combine)], [.. left.Includes, .. moreIncludes]);
    }

    private static bool IsBuiltAlike(NewExpression left, NewExpression right) => left.Type == right.Type && left.Constructor == right.Constructor;

    private static bool IsBuiltAlike(MemberInitExpression left, MemberInitExpression right) =>
        IsBuiltAlike(left.NewExpression, right.NewExpression) && left.Bindings.Count == right.Bindings.Count
        && left.Bindings.All(binding => binding is MemberAssignment && ValueOf(binding.Member.Name, right) is not null);

    private static Expression? ValueOf(string member, MemberInitExpression built) =>
        (built.Bindings.FirstOrDefault(binding => binding.Member.Name == member) as MemberAssignment)?.Expression;

    private NewExpression MergeArguments(NewExpression left, NewExpression right) =>
        left.Update(
            left.Arguments.Select((argument, i) => Merge(argument, right.Arguments[i]).As(left.Constructor!.GetParameters()[i].ParameterType)));

    private MemberInitExpression MergeInitializers(MemberInitExpression left, MemberInitExpression right) => left.Update(
        MergeArguments(left.NewExpression, right.NewExpression),
        left.Bindings.Cast<MemberAssignment>().Select(own =>
            own.Update(Merge(own.Expression, ValueOf(own.Member.Name, right)!).As(own.Member.ValueType()))));

    private OptionalShape MergeOptional(Expression left, Expression right)
    {
        var value = Merge(Inside(left), Inside(right));
        var key = (value as EntityShape)?.Key.FirstOrDefault();
        return new(key ?? Combine(Presence(left), Presence(right)), value);
    }

    /// <summary>The object of a side that may be optional. Its constants are about to become columns, which must be NULL when it is absent.</summary>
    private Expression Inside(Expression side) => side is not OptionalShape optional ? side : optional.Required().Replace(node => node switch
    {
        Shape => node,
        _ when SqlValues.IsLocal(node) && scope.Values.ToSql(node) is { IsNullable: false } constant =>
            Absence.Guard(scope, new(constant, node.Type), optional.Marker),
        _ => null,
    });

    private SqlExpr Presence(Expression side) => side switch
    {
        OptionalShape { Marker: SqlLiteral none } => none,
        OptionalShape optional => new SqlCase([new(scope.Predicates.IsNotNull(optional.Marker), scope.Literal(1))], null),
        _ => scope.Literal(1),
    };

    private bool IsNull(Expression side) => SqlValues.IsLocal(side) && scope.Values.IsNull(side);

    private OptionalShape Absent(Expression like) =>
        new(new SqlLiteral(null, scope.Dialect.TypeOf<int>()), ShapeMapper.Map(like.Required(), value => new SqlLiteral(null, value.Type)));

    /// <summary>A local object, taken apart and built again the way that the other side builds its own.</summary>
    private Expression? Mirror(Expression built, Expression local)
    {
        var isLocal = SqlValues.IsLocal(local) || local is LocalShape;
        if (!isLocal || local.Type != built.Type || NewObjects.Members(built) is not { } members) return null;
        var parts = members
            .DistinctBy(member => NewObjects.ValueOf(built, member))
            .ToDictionary(member => NewObjects.ValueOf(built, member)!, member => MemberBinder.Access(scope, local, member));
        return built.Replace(node => parts.GetValueOrDefault(node));
    }
}
