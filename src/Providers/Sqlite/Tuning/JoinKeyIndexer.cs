using Rowan.Core.Sql;
using Rowan.Sqlite.Values;

namespace Rowan.Sqlite.Tuning;

/// <summary>
/// For a join that no index serves, SQLite builds one, but only on a bare column. So a table whose key must be converted
/// is read through a subquery that has the converted key as a column. Otherwise every pair of rows would be compared.
/// </summary>
internal sealed class JoinKeyIndexer : SqlRewriter
{
    private const string Key = "rowan_key";

    public override SqlQuery Visit(SqlQuery query)
    {
        query = base.Visit(query);
        return query is SqlSelect select ? Enumerable.Range(0, select.Joins.Count).Aggregate(select, Index) : query;
    }

    private static SqlSelect Index(SqlSelect select, int position)
    {
        var join = select.Joins[position];
        if (join.Source is not SqlTable table) return select;
        var earlier = select.Sources.Take(position + 1).Select(source => source.Alias).ToHashSet();
        var matches = Conjuncts.Of(join.On).Concat(Conjuncts.Of(join.Kind == JoinKind.Inner ? select.Where : null))
            .Select(test => Match.Of(test, table.Alias)).OfType<Match>().ToList();
        if (matches.Find(match => match.Joins(earlier)) is not { } chosen || ReadsRowId(select, table.Alias)) return select;

        // An index finds a time only to within days, which is worth it for a few rows but not for a whole table.
        var isWhole = select is { From: SqlTable, Where: null, Limit: null };
        if (matches.Exists(match => match.IsServed(join.Kind, earlier) && !(isWhole && match.IsOfMixedTimes))) return select;

        // A subquery with a limit is not merged into the join. SQLite leaves out those of its columns that nothing reads.
        var (key, number) = (Comparable(chosen.Key), SqliteDialect.Instance.TypeOf<int>());
        var rows = new SqlSelect([new(new SqlTemplate("*", [], number, false)), new(key, Key)], table) { Limit = new SqlLiteral(-1, number) };
        var same = new SqlTemplate(
            chosen.Test.Operator == Comparison.Equal ? "{0} = {1}" : "{0} IS {1}",
            [new SqlColumn(table.Alias, Key, key.Type, key.IsNullable), Comparable(chosen.Other)],
            chosen.Test.Type,
            chosen.Test.IsNullable,
            Precedence.Comparison);
        var replacer = new SqlReplacer(node => node is SqlComparison && node == chosen.Test ? same : null);
        var indexed = join with { Source = new SqlDerivedTable(rows, table.Alias), On = replacer.VisitOptional(join.On) };
        return select with { Joins = select.Joins.Map(other => ReferenceEquals(other, join) ? indexed : other), Where = replacer.VisitOptional(select.Where) };
    }

    private static SqlExpr Comparable(SqlExpr value) => value.Type.Store.Comparable(value);

    private static bool ReadsRowId(SqlSelect select, TableAlias table) =>
        select.Columns.Any(column => column.Value is SqlColumn { IsStored: false } hidden && hidden.Source == table);

    /// <summary>An equality between a column of the joined table and a value from elsewhere.</summary>
    private sealed record Match(SqlComparison Test, SqlColumn Key, SqlExpr Other)
    {
        public static Match? Of(SqlExpr condition, TableAlias table) => condition is SqlComparison { Operator: Comparison.Equal or Comparison.NotDistinct } test
            ? Of(test, test.Left, test.Right, table) ?? Of(test, test.Right, test.Left, table)
            : null;

        public bool IsOfMixedTimes => Key.Type.Store is IMomentType && !AreBare(Key, Other);

        public bool Joins(HashSet<TableAlias> earlier) =>
            SqlFacts.FreeAliases(Other) is { Count: > 0 } read && read.IsSubsetOf(earlier) && Other.Type.Store.ClrType == Key.Type.Store.ClrType;

        /// <summary>Whether SQLite has an index for it, or can build one. It may turn an inner join round to use the other side's.</summary>
        public bool IsServed(JoinKind kind, HashSet<TableAlias> earlier) => Seeks(Key, Other)
            || (Joins(earlier) && (AreBare(Key, Other) || (kind == JoinKind.Inner && Other is SqlColumn { IsStored: true } other && Seeks(other, Key))));

        private bool Seeks(SqlColumn column, SqlExpr value) => column.Catalog!.IsIndexed != false
            && (AreBare(column, value) || ((ISqliteType)column.Type.Store).Narrow(new(Comparison.Equal, column, value, Test.Type)) is not null);

        private static bool AreBare(SqlColumn column, SqlExpr value) => Comparable(column) == column
            || (column.Type.Store is ISqliteType { IsCanonical: true } && value is SqlColumn { IsStored: true, Type.Store: ISqliteType { IsCanonical: true } });

        private static Match? Of(SqlComparison test, SqlExpr key, SqlExpr other, TableAlias table) =>
            key is SqlColumn { IsStored: true } column && column.Source == table && !SqlFacts.FreeAliases(other).Contains(table) ? new(test, column, other) : null;
    }
}
