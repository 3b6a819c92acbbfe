using System.Linq.Expressions;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Logic;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Operators;

/// <summary>Lines up the shapes of the two sides of a set operation, column by column, into the one shape of its result.</summary>
internal sealed class SetAlignment(Scope scope, SetOperator kind) : ShapeMerger(scope)
{
    private readonly Dictionary<(SqlExpr, SqlExpr), SqlColumn> _columns = [];

    public TableAlias Alias { get; } = new("u");

    public List<SqlProjection> Left { get; } = [];

    public List<SqlProjection> Right { get; } = [];

    public override SqlExpr Combine(SqlExpr left, SqlExpr right)
    {
        (left, right) = Operands.Together(left, right);
        if (_columns.TryGetValue((left, right), out var column)) return column;

        var name = left is SqlColumn named && IsFree(named.Name) ? named.Name : $"u{Left.Count + 1}";
        Left.Add(new(left, name));
        Right.Add(new(right));
        var type = (left is SqlLiteral or SqlParameter ? right : left).Type;
        return _columns[(left, right)] = new(Alias, name, type, left.IsNullable || right.IsNullable);
    }

    /// <summary>
    /// <c>Concat</c> compares nothing, so each side can keep its own way of building a part, such as a nested list.
    /// Its values get columns of their own, and one more column tells which side a row is from.
    /// </summary>
    protected override Expression MergeUnlike(Expression left, Expression right, Type type)
    {
        if (kind != SetOperator.UnionAll)
        {
            throw Refusal.Of(
                left,
                $"it cannot share the columns of a set operation with '{Refusal.Print(right)}'",
                "Select the same scalars or entities on both sides, and add collections and client code in a later Select.");
        }

        var isLeft = Scope.Predicates.Equal(Combine(Scope.Literal(1), Scope.Literal(2)), Scope.Literal(1));
        return Expression.Condition(
            Scope.Truth(isLeft),
            ShapeMapper.Map(left, value => Combine(value, new SqlLiteral(null, value.Type))).As(type),
            ShapeMapper.Map(right, value => Combine(new SqlLiteral(null, value.Type), value)).As(type),
            type);
    }

    private bool IsFree(string name) => !name.StartsWith('u') && !Left.Exists(c => string.Equals(c.Name, name, StringComparison.OrdinalIgnoreCase));
}
