using System.Linq.Expressions;
using Rowan.Core.Sql;
using Rowan.Core.Writes;
using Rowan.Linq.Binding;
using Rowan.Linq.Binding.Selects;
using Rowan.Linq.Binding.Shapes;

namespace Rowan.Linq.Writes;

/// <summary>
/// Turns a query into the table and WHERE of a write. A query that only filters gives its own. One with joins or a page
/// becomes a subquery of the values that tell its rows apart.
/// </summary>
internal static class TargetRows
{
    public static (SqlTable Table, SqlExpr? Condition) Find(Scope rows, WritableTable table, Expression query)
    {
        var select = rows.Select;
        var own = OwnTable(select);
        if (own is not null && select is { IsPlain: true, Joins.Count: 0 }) return (own, select.Build([]).Where);

        var target = table.Stored.Source(new(table.Entity.Table));
        Nodes<SqlExpr> outer, inner;
        if (own is not null && !table.HasUniqueKey && !table.Stored.Catalog.IsView && select is { Distinct: null, GroupBy: null })
        {
            var names = table.Stored.Catalog.PrimaryKey is { Count: > 0 } key ? key : rows.Dialect.RowIdentity;
            (outer, inner) = (Named(target.Alias), Named(own.Alias));

            Nodes<SqlExpr> Named(TableAlias alias) =>
                [.. names.Select(name => new SqlColumn(alias, name, rows.Dialect.TypeOf<long>(), IsNullable: false))];
        }
        else
        {
            if (table.Key.IsEmpty)
            {
                throw Refusal.Of(
                    query,
                    $"{table.Entity} has no key, so its rows cannot be found again after this many steps",
                    "Give it one with HasKey, or keep to filters, one order and one page.");
            }

            if (select.Distinct is not null) select.PushDown();
            (outer, inner) = ([.. EntityShape.Of(table.Stored, target.Alias).Key], [.. ((EntityShape)select.Shape.Required()).Key]);
        }

        // Both sides are the same stored values, so they are compared as they are, through the index.
        var chosen = new SqlSubquery(select.Build(inner.Select(value => new SqlProjection(value))), inner[0].Type, IsNullable: false);
        var identity = outer.Count == 1 ? outer[0] : SqlTemplate.Call("", outer, outer[0].Type, isNullable: false);
        var isChosen = new SqlTemplate("{0} IN {1}", [identity, chosen], rows.Predicates.Bool, IsNullable: false, Precedence.Comparison);
        var repeated = own is not null && rows.Dialect.HasRowLocks ? OwnConditions(select, own.Alias, target.Alias) : [];
        return (target, rows.Predicates.And([isChosen, .. repeated]));
    }

    /// <summary>The source that the entity's columns come straight from, if there is one.</summary>
    private static SqlTable? OwnTable(SelectBuilder select)
    {
        if (select.Shape.Required() is not EntityShape { Columns: [SqlColumn { Source: { } alias }, ..] } entity) return null;
        if (!entity.Columns.All(value => value is SqlColumn column && column.Source == alias)) return null;
        return select.Joins.Select(join => join.Source).Prepend(select.From).OfType<SqlTable>().FirstOrDefault(table => table.Alias == alias);
    }

    /// <summary>
    /// A write that has waited for a row's lock tests its own WHERE again, but not a subquery's. With the row's conditions repeated there,
    /// two callers cannot both claim it.
    /// </summary>
    private static IEnumerable<SqlExpr> OwnConditions(SelectBuilder select, TableAlias own, TableAlias target)
    {
        var onTarget = new SqlReplacer(node => node is SqlColumn column && column.Source == own ? column with { Source = target } : null);
        return select.Where
            .Where(condition => SqlFacts.Columns(condition) is { Count: > 0 } columns && columns.TrueForAll(column => column.Source == own))
            .Select(onTarget.Visit);
    }
}
