using System.Linq.Expressions;
using Rowan.Core.Mapping;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Selects;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Operators;

/// <summary>Operators that need each row's place in the sequence.</summary>
internal static class Numbering
{
    /// <summary><c>Index</c>, and the forms of <c>Where</c>, <c>Select</c> and <c>SelectMany</c> whose lambda takes an index.</summary>
    public static Scope WithIndex(OperatorCall call)
    {
        var lambda = call.Count > 1 ? call.Lambda(1) : null;
        var scope = call.Source();
        var (select, index) = (scope.Select, Index(scope, scope.NumberRows()));
        switch (call.Name)
        {
            case nameof(Queryable.Where):
                return scope.Require(scope.Condition(scope.Bind(lambda!.Apply(select.Shape, index))));
            case nameof(Queryable.Select):
                select.Shape = scope.Bind(lambda!.Apply(select.Shape, index));
                return scope;
            case nameof(Queryable.SelectMany):
                var inner = JoinBuilder.Flatten(scope, lambda!.Apply(select.Shape, index));
                select.Shape = call.Count > 2 ? scope.Bind(call.Lambda(2).Apply(select.Shape, inner)) : inner;
                return scope;
            default:
                select.Shape = Expression.New(call.Node.Type.ElementType()!.GetConstructors()[0], index, select.Shape);
                return scope;
        }
    }

    /// <summary><c>TakeWhile</c> and <c>SkipWhile</c>, by a running count of the rows that failed the test.</summary>
    public static Scope While(OperatorCall call)
    {
        var scope = call.Source();
        var number = scope.NumberRows();
        var failed = scope.Predicates.Not(scope.Condition(scope.Bind(call.Lambda(1).Apply(scope.Select.Shape, Index(scope, number)))));
        var running = new SqlAggregate("count", [], number.Type, IsNullable: false) { Filter = failed, Over = new([], [new(number)]) };
        var failures = scope.Select.PushDown(running)[0];
        return scope.Require(
            scope.Predicates.Compare(call.Name == nameof(Queryable.TakeWhile) ? Comparison.Equal : Comparison.Greater, failures, scope.Literal(0)));
    }

    private static ScalarShape Index(Scope scope, SqlExpr number) =>
        new(SqlTemplate.Strict("{0} - {1}", [number, scope.Literal(1)], number.Type, Precedence.Additive), typeof(int));
}
