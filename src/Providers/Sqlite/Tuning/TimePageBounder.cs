using Rowan.Core.Sql;
using Rowan.Core.Values;
using Rowan.Sqlite.Functions;
using Rowan.Sqlite.Values;

namespace Rowan.Sqlite.Tuning;

/// <summary>
/// Lets an index serve the first rows in the order of a time, although mixed spellings do not sort as times. The index gives as many
/// rows as the page needs, in its own order. No row of the true page comes after the last of those, so only a range is left to sort.
/// </summary>
internal sealed class TimePageBounder : SqlRewriter
{
    /// <summary>The filter is written twice, and so is each page inside it.</summary>
    private const int LargestFilter = 500;

    private static readonly SqlType Bool = new(SqliteTypes.Bool);

    public override SqlQuery Visit(SqlQuery query) => base.Visit(query) switch
    {
        SqlSelect { IsDistinct: false, GroupBy.Count: 0, Having: null, Tail: null } select when (OfPage(select) ?? OfExtreme(select)) is { } bound =>
            select with { Where = select.Where?.And(bound) ?? bound },
        var other => other,
    };

    private static SqlExpr? OfPage(SqlSelect page)
    {
        if (page is not { Limit: { } limit, OrderBy: [{ Key: SqlColumn time } first, ..] } || !IsMixedAndIndexed(time, page)) return null;
        if (page.Columns.Select(column => column.Value).Concat(page.OrderBy.Select(order => order.Key)).Any(SqlFacts.HasAggregate)) return null;
        var count = page.Offset is null ? limit : SqlTemplate.Strict("{0} + {1}", [limit, page.Offset], limit.Type, Precedence.Additive);
        var range = Range(page, time, first.Descending, count);

        // Also for a member that cannot be null, whose NULL must still be met and refused.
        return time.Catalog!.IsNullable ? range?.Or(IsNull(time)) : range;
    }

    /// <summary>The least or greatest time is a page of one row.</summary>
    private static SqlExpr? OfExtreme(SqlSelect select)
    {
        if (select.Columns is not [{ Value: SqlAggregate { Function: "min" or "max", Filter: null, Over: null } extreme }]) return null;
        if (extreme.Arguments is not [SqlTemplate { Arguments: [SqlColumn time, ..] } key]) return null;
        if (!IsMixedAndIndexed(time, select) || key != time.Type.Store.Comparable(time)) return null;
        var known = select with { Where = (IsNull(time) with { Negated = true }).And(select.Where) };
        return Range(known, time, extreme.Function == "max", new SqlLiteral(1L, new(SqliteTypes.Int64)));
    }

    private static bool IsMixedAndIndexed(SqlColumn time, SqlSelect select) => time is { Catalog.IsIndexed: true, Type.Store: IMomentType { IsCanonical: false } }
        && (select.From?.Alias == time.Source || select.Joins.Any(join => join.Kind == JoinKind.Inner && join.Source.Alias == time.Source));

    private static SqlIs IsNull(SqlColumn time) => new(time, Truth.Null, Negated: false, Bool);

    private static SqlExpr? Range(SqlSelect select, SqlColumn time, bool isDescending, SqlExpr count)
    {
        // As a string, the column is sorted bare.
        var order = new SqlOrdering(time.SentAs(SqliteTypes.String), isDescending);
        var sample = new SqlDerivedTable(select with { Columns = [new(time, time.Name)], OrderBy = [order], Limit = count, Offset = null }, new("t"));
        var sampled = time.Type.Store.Comparable(new SqlColumn(sample.Alias, time.Name, time.Type, IsNullable: true));
        var last = new SqlSubquery(new SqlSelect([new(new SqlAggregate(isDescending ? "min" : "max", [sampled], time.Type, true))], sample), time.Type, true);
        return RunsOnceAndAlike(last)
            ? ((ISqliteType)time.Type.Store).Narrow(new(isDescending ? Comparison.GreaterOrEqual : Comparison.LessOrEqual, time, last, Bool))
            : null;
    }

    /// <summary>A subquery that reads an outer row may run for every row, and one that picks rows by chance would pick others than the page.</summary>
    private static bool RunsOnceAndAlike(SqlSubquery sample) =>
        !SqlFacts.IsLargerThan(sample, LargestFilter) && SqlFacts.FreeAliases(sample).Count == 0 && !SqlFacts.Any(sample, IsRandom, inSubqueries: true);

    private static bool IsRandom(SqlExpr node) => node is SqlTemplate { Format: var text }
        && (text.Contains(OperationFunctions.NewGuid, StringComparison.Ordinal) || text.Contains("random", StringComparison.OrdinalIgnoreCase));
}
