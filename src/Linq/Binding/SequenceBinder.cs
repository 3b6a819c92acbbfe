using System.Linq.Expressions;
using Rowan.Core.Mapping;
using Rowan.Core.Schema;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Collections;
using Rowan.Linq.Binding.Json;
using Rowan.Linq.Binding.Operators;
using Rowan.Linq.Binding.Selects;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Caching;
using Rowan.Linq.Parsing;
using Rowan.Linq.Raw;

namespace Rowan.Linq.Binding;

/// <summary>Binds an expression that yields rows: finds where they come from, or the handler of its last operator.</summary>
internal static class SequenceBinder
{
    public static SelectBuilder Bind(Scope outer, Expression sequence)
    {
        outer.Translation.Step();
        return sequence.WithoutCasts() switch
        {
            TableRoot root => Table(outer, outer.Translation.Table(root.Entity)),
            RawSqlExpression raw => RawSources.Query(outer, raw),
            MethodCallExpression call when GroupLeaders.Bind(outer, call) is { } leaders => leaders.Select,
            MethodCallExpression call when ClauseParser.IsClause(call) => ClauseBinder.Bind(outer, ClauseParser.Parse(call)),
            MethodCallExpression call when OperatorTable.FindSequence(call) is { } handler => handler(new(outer, call)).Select,
            var other => OfValue(outer, outer.Bind(other)),
        };
    }

    public static SelectBuilder Table(Scope outer, StoredTable table, Func<TableAlias, SqlSource>? source = null)
    {
        var alias = new TableAlias(table.Entity.Table);
        var shape = EntityShape.Of(table, alias);
        return new(outer.Select)
        {
            From = source?.Invoke(alias) ?? table.Source(alias),
            Shape = shape,
            Identity = source is null && shape.Key.Any() ? [.. shape.Key] : null,
        };
    }

    /// <summary>A select of one row with no source, to hang other things on.</summary>
    public static SelectBuilder OneRow(Scope outer, Expression shape) =>
        new(outer.Select) { From = new SqlDerivedTable(new SqlSelect([], null), new("e")), Shape = shape, Identity = [] };

    public static SelectBuilder Elements(Scope outer, ElementRows rows, Type type)
    {
        var value = type.CanBeNull() ? rows.Value : rows.Value with { IsNullable = false };
        return new(outer.Select) { From = rows.Source, Shape = new ScalarShape(value, type), Order = [new(rows.Position)], Identity = [rows.Position] };
    }

    private static SelectBuilder OfValue(Scope outer, Expression bound) => bound.WithoutCasts() switch
    {
        SequenceShape nested => Bind(outer, nested.Query),
        GroupShape group => Bind(outer, group.Elements),
        ElementShape element => OfValue(outer, element.Value),
        OptionalShape optional => When(outer, optional.Value, outer.Truth(outer.Predicates.IsNotNull(optional.Marker)), unlessImplied: true),
        ScalarShape list when ListColumns.IsList(list.Sql.Type) => Elements(outer, ListColumns.Rows(outer, list), list.Type.ElementType()!),
        var entries when JsonDictionaries.IsSequence(entries) => JsonDictionaries.Rows(outer, entries),
        ConditionalExpression { IfFalse: ConstantExpression { Value: null } } choice => When(outer, choice.IfTrue, choice.Test),
        ConditionalExpression { IfTrue: ConstantExpression { Value: null } } choice => When(outer, choice.IfFalse, Expression.Not(choice.Test)),
        ConditionalExpression choice =>
            SetOperators.Concat(outer, When(outer, choice.IfTrue, choice.Test), When(outer, choice.IfFalse, Expression.Not(choice.Test))).Select,
        var listed when ListedItems.Of(listed) is { Count: > 0 } items =>
            items.Select(item => OneRow(outer, item)).Aggregate((all, next) => SetOperators.Concat(outer, all, next, keepOrder: true).Select),
        MethodCallExpression set when NestedQueries.IsToSet(set) => Deduplication.Distinct(outer.In(OfValue(outer, set.Arguments[0]))).Select,
        var local when SqlValues.IsLocal(local) && local.Type.ElementType() is not null => LocalRows.Bind(outer, local),
        MethodCallExpression call when Calls.IsOperator(call.Method) => throw Refusal.Of(call, $"this form of {call.Method.Name} has no SQL"),
        var other => throw Refusal.OfClientCode(other),
    };

    /// <summary>The rows of a sequence where a condition holds, and none elsewhere.</summary>
    private static SelectBuilder When(Scope outer, Expression sequence, Expression condition, bool unlessImplied = false)
    {
        var inner = outer.In(OfValue(outer, sequence));

        // The relations of an absent entity match a null key, which already gives no rows.
        if (!(unlessImplied && sequence is SequenceShape { Query: MethodCallExpression { Arguments: [TableRoot, _] } })) inner.Filter(condition);
        return inner.Select;
    }
}
