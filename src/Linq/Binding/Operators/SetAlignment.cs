using System.Linq.Expressions;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Logic;
using Rowan.Linq.Binding.Objects;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Operators;

/// <summary>Lines up the shapes of the two sides of a set operation, column by column, into the one shape of its result.</summary>
internal sealed class SetAlignment(Scope scope, TableAlias alias)
{
    private readonly Dictionary<(SqlExpr, SqlExpr), SqlColumn> _columns = [];

    public TableAlias Alias => alias;

    public List<SqlProjection> Left { get; } = [];

    public List<SqlProjection> Right { get; } = [];

    public SqlExpr Add(SqlExpr left, SqlExpr right)
    {
        (left, right) = Operands.Together(left, right);
        if (_columns.TryGetValue((left, right), out var column)) return column;
        bool IsFree(string own) => !own.StartsWith('u') && !Left.Exists(c => string.Equals(c.Name, own, StringComparison.OrdinalIgnoreCase));
        var name = left is SqlColumn named && IsFree(named.Name) ? named.Name : $"u{Left.Count + 1}";
        Left.Add(new(left, name));
        Right.Add(new(right));
        return _columns[(left, right)] = new(
            alias, name, (left is SqlLiteral or SqlParameter ? right : left).Type, left.IsNullable || right.IsNullable);
    }

    public Expression Merge(Expression left, Expression right) => Conditions.Retype(MergeBare(left.WithoutCasts(), right.WithoutCasts()), left.Type);

    private Expression MergeBare(Expression left, Expression right)
    {
        if (IsNull(left) && IsNull(right)) return left;
        if (Operands.Merged(scope, left, right) is var (l, r))
        {
            return new ScalarShape(Add(l, r), left.Type == right.Type ? left.Type : l.Type.ClrType.OrNull());
        }

        if (IsNull(left)) return MergeBare(Absent(right), right);
        if (IsNull(right)) return MergeBare(left, Absent(left));
        if (left is OptionalShape || right is OptionalShape)
        {
            var value = Merge(left.Required(), right.Required());
            var marker = value is EntityShape entity && entity.Key.FirstOrDefault() is { } key ? key : Add(Presence(left), Presence(right));
            return new OptionalShape(marker, value);
        }

        return (left, right) switch
        {
            (EntityShape a, EntityShape b) when a.Table == b.Table =>
                new EntityShape(
                    a.Table,
                    [.. a.Columns.Zip(b.Columns, Add)],
                    [.. a.Includes, .. b.Includes.Where(include => a.Includes.All(i => i.Navigation != include.Navigation))]),
            (NewExpression a, NewExpression b) when a.Constructor == b.Constructor && a.Type == b.Type =>
                a.Update(a.Arguments.Zip(b.Arguments, Merge)),
            (MemberInitExpression a, MemberInitExpression b) when a.Bindings.Count == b.Bindings.Count =>
                a.Update((NewExpression)MergeBare(a.NewExpression, b.NewExpression), a.Bindings.Select(binding => MergeBinding(binding, b))),
            (NewExpression or MemberInitExpression, _) when Mirror(left, right) is { } built => MergeBare(left, built),
            (_, NewExpression or MemberInitExpression) when Mirror(right, left) is { } built => MergeBare(built, right),
            (Caching.CapturedValue { Original: NewExpression a }, _) => MergeBare(a.Update(a.Arguments.Select(SqlValues.Compute)), right),
            _ => throw Mismatch(left, right),
        };
    }

    private MemberBinding MergeBinding(MemberBinding binding, MemberInitExpression other) =>
        binding is MemberAssignment mine && other.Bindings.FirstOrDefault(b => b.Member.Name == binding.Member.Name) is MemberAssignment theirs
            ? mine.Update(Merge(mine.Expression, theirs.Expression))
            : throw Refusal.Of(other, $"only one side of the set operation sets {binding.Member.Name}", "Set the same members on both sides.");

    /// <summary>A local object, taken apart and built again the way that the other side builds its own.</summary>
    private Expression? Mirror(Expression built, Expression local)
    {
        if (!(SqlValues.IsLocal(local) || local is LocalShape) || local.Type != built.Type || NewObjects.Members(built) is not { } members)
        {
            return null;
        }

        var parts = members
            .DistinctBy(member => NewObjects.ValueOf(built, member))
            .ToDictionary(member => NewObjects.ValueOf(built, member)!, member => Members.Access(scope, local, member));
        return built.Replace(node => parts.GetValueOrDefault(node));
    }

    private bool IsNull(Expression side) => SqlValues.IsLocal(side) && scope.Values.IsNull(side);

    private OptionalShape Absent(Expression like) =>
        new(new SqlLiteral(null, scope.Dialect.TypeOf<int>()), ShapeMapper.Map(like.Required(), value => new SqlLiteral(null, value.Type)));

    private SqlExpr Presence(Expression side) => side switch
    {
        OptionalShape { Marker: SqlLiteral none } => none,
        OptionalShape optional => new SqlCase([new(scope.Predicates.IsNotNull(optional.Marker), scope.Literal(1))], null),
        _ => scope.Literal(1),
    };

    private static bool IsClientCode(Expression side) => side is not (Shape or NewExpression or MemberInitExpression) && !SqlValues.IsLocal(side);

    private static QueryTranslationException Mismatch(Expression left, Expression right) => Array.Find([left, right], IsClientCode) is { } client
        ? Refusal.OfClientCode(client)
        : Refusal.Of(
            left,
            $"it cannot share the columns of a set operation with '{Refusal.Print(right)}'",
            "Select the same scalars or entities on both sides, and add collections and client code in a later Select.");
}
