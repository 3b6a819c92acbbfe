using Rowan.Core.Sql;
using Rowan.Core.Values;

namespace Rowan.Linq.Rewriting;

/// <summary>
/// An engine may hold equal values in different forms, or sort them otherwise than C# does. Wherever SQL compares values
/// or takes one for a truth, this lets their store type put them in a form that compares rightly.
/// </summary>
internal sealed class StoredFormComparer : SqlRewriter
{
    public override SqlOrdering Visit(SqlOrdering ordering) => ordering with { Key = ordering.Key.Type.Store.Sortable(Visit(ordering.Key)) with { IsNullable = ordering.Key.IsNullable } };

    public override SqlExpr Visit(SqlExpr expression) => base.Visit(expression) switch
    {
        SqlComparison { Left: not SqlColumn, Right: SqlColumn } c => c.Right.Type.Store.Compare(c.Mirrored()),
        SqlComparison c => c.Left.Type.Store.Compare(c),
        SqlIn test => test.Operand.Type.Store.Lookup(test) ?? test with { Operand = Comparable(test.Operand), Query = ComparableColumns(test.Query) },
        SqlIs { Test: Truth.True } test => test with { Operand = Comparable(test.Operand) },
        SqlNot not => not with { Operand = Comparable(not.Operand) },
        SqlLogic logic => logic with { Operands = logic.Operands.Map(Comparable) },
        SqlCase choice => choice with { Cases = choice.Cases.Map(when => when with { Test = Comparable(when.Test) }) },
        SqlAggregate aggregate => aggregate with
        {
            Arguments = aggregate.IsDistinct ? aggregate.Arguments.Map(Comparable) : aggregate.Arguments,
            Over = aggregate.Over is { } window ? window with { PartitionBy = window.PartitionBy.Map(Comparable) } : null,
        },
        var other => other,
    };

    public override SqlQuery Visit(SqlQuery query) => base.Visit(query) switch
    {
        SqlSelect { IsDistinct: true } select => ComparableColumns(select),
        SqlSelect { GroupBy.Count: > 0 } select => select with
        {
            GroupBy = select.GroupBy.Map(Groupable),
            Columns = select.Columns.Map(column => select.GroupBy.Contains(column.Value) ? column with { Value = Groupable(column.Value) } : column),
        },
        SqlSetOperation { Operator: not SetOperator.UnionAll } set => ComparableColumns(set),
        var other => other,
    };

    private static SqlExpr Comparable(SqlExpr value) => value.Type.Store.Comparable(value);

    private static SqlExpr Groupable(SqlExpr value) => value.Type.Store.Groupable(value);

    private static SqlProjection Comparable(SqlProjection column) => column with { Value = Comparable(column.Value) };

    private static SqlQuery ComparableColumns(SqlQuery query) => query switch
    {
        SqlSelect select => select with { Columns = select.Columns.Map(Comparable) },
        SqlSetOperation set => set with { Left = ComparableColumns(set.Left), Right = ComparableColumns(set.Right) },
        _ => query,
    };
}
