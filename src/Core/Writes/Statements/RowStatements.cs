using System.Collections.Concurrent;
using System.Linq.Expressions;
using BitFaster.Caching.Lru;
using Rowan.Core.Execution;
using Rowan.Core.Materialization;
using Rowan.Core.Schema;
using Rowan.Core.Sql;

namespace Rowan.Core.Writes;

/// <summary>Builds and keeps the statements that write one table's entities.</summary>
internal sealed class RowStatements(WritableTable table)
{
    // A wide table has endless sets of changed columns.
    private const int Capacity = 128;

    private FastConcurrentLru<StatementShape, RowStatement>? _statements;
    private ConcurrentDictionary<ColumnSet, Func<Row, object?[]>>? _readers;
    private ConcurrentDictionary<ColumnSet, BulkPlan?>? _bulkPlans;

    /// <summary>The values that decide which columns a bulk load leaves to the database.</summary>
    public BulkValue[] GeneratedValues => field ??= BulkValues(table.Generated);

    public RowStatement For(StatementShape shape) =>
        (_statements ??= new(Capacity)).GetOrAdd(shape, static (shape, self) => self.Build(shape), this);

    public Func<Row, object?[]> Reader(ColumnSet returned) => (_readers ??= new()).GetOrAdd(returned, _ =>
    {
        var row = Expression.Parameter(typeof(Row));
        var cells = Cells.OfRow(row);
        var values = table[returned].Select(
            (column, ordinal) => Expression.Convert(cells.Read(ordinal, column.Type, column.Map.ClrType, column.Map.IsNullable), typeof(object)));
        return Expression.Lambda<Func<Row, object?[]>>(cells.Guarded(() => Expression.NewArrayInit(typeof(object), values)), row).Compile();
    });

    /// <summary>Null if the engine's bulk path cannot take these columns.</summary>
    public BulkPlan? Bulk(ColumnSet columns) => (_bulkPlans ??= new()).GetOrAdd(columns, _ =>
        table.Dialect.BulkForm(Insert(Target(isAliased: false), new(RowAction.Insert, columns, default, default)), table.Stored.Catalog) is { } load
            ? new(new(new SqlWriter(table.Dialect).Change(load).Finish().Sql, [], CommandTraits.Writes), BulkValues(columns))
            : null);

    /// <summary>One more than a counter's value.</summary>
    public static SqlExpr Raised(SqlColumn counter) =>
        new SqlTemplate(counter.IsNullable ? "coalesce({0}, 0) + 1" : "{0} + 1", [counter], counter.Type, IsNullable: false, Precedence.Additive);

    private RowStatement Build(StatementShape shape) => new(Write(shape), shape, table);

    private Sql.SqlText Write(StatementShape shape)
    {
        // An upsert must tell the row that is there from "excluded", whatever the table is called.
        var target = Target(isAliased: shape.Conflict >= OnConflict.Update);
        var returned = table[shape.Returned].Select(column => column.Of(null));
        if (shape.Action == RowAction.Read)
        {
            var select = new SqlSelect([.. returned.Select(column => new SqlProjection(column))], target) { Where = Matches(shape.Match, null) };
            return SqlWriter.Write(select, table.Dialect);
        }

        var assignments = table[shape.Written].Select(column => new SqlAssignment(column.Map.Name, Value(column)));
        SqlWrite write = shape.Action switch
        {
            RowAction.Insert => Insert(target, shape),
            RowAction.Update => new SqlUpdate(target, [.. assignments], Matches(shape.Match, null)),
            _ => new SqlDelete(target, Matches(shape.Match, null)),
        };
        return new SqlWriter(table.Dialect)
            .Change(write with { Returning = [.. returned.Select(column => column.Type.Store.Selected(column))] }).Finish();
    }

    private SqlTable Target(bool isAliased) => table.Stored.Source(new(table.Entity.Table, isAliased ? null : table.Entity.Table));

    private BulkValue[] BulkValues(ColumnSet columns) => Array.ConvertAll(table[columns], column => BulkValue.For(table, column));

    private SqlInsert Insert(SqlTable target, StatementShape shape)
    {
        var given = table[shape.Written];
        var sequenced = table[table.Generated - shape.Written].Where(column => column.Map.Sequence is not null).ToArray();
        StoredColumn[] columns = [.. given, .. sequenced];
        return new(target, Names(columns), [.. Enumerable.Range(0, shape.Rows).Select(Values)])
        {
            OverridesIdentity = columns.Any(column => column.Catalog.IsAlwaysIdentity),
            OnConflict = shape.Conflict switch
            {
                OnConflict.Fail => null,
                OnConflict.Skip => new(Names(table[shape.Match])),
                _ => Overwrite(target.Alias, shape),
            },
        };

        Nodes<SqlExpr> Values(int row) => [.. given.Select(column => AsStored(column, row, shape)), .. sequenced.Select(NextValue)];
    }

    /// <summary>A unique index compares bytes, so where a key has several stored forms, an insert must take the one of the row that it is to meet.</summary>
    private SqlExpr AsStored(StoredColumn column, int row, StatementShape shape)
    {
        var (value, key, present) = (Value(column, row), table[shape.Match], new TableAlias("stored"));
        var isMatched = shape.Conflict != OnConflict.Fail && key.Contains(column) && (shape.Match - shape.Written).IsEmpty;
        if (table.Dialect.EnforcesColumnTypes || !isMatched || Same(column) is SqlComparison { Left: SqlColumn }) return value;

        var stored = new SqlSelect([new(column.Of(present))], table.Stored.Source(present)) { Where = table.Storage.Predicates.And(key.Select(Same)) };
        return SqlTemplate.Call("coalesce", [new SqlSubquery(stored, column.Type, IsNullable: true), value], column.Type, column.IsNullable);

        SqlExpr Same(StoredColumn part) => part.Type.Store.Compare(new(Comparison.Equal, part.Of(present), Value(part, row), table.Storage.Predicates.Bool));
    }

    private SqlConflict Overwrite(TableAlias present, StatementShape shape)
    {
        var copied = (shape.Written & table.Updatable) - table.Counters - shape.Match;

        // DO NOTHING would return no row, and so no key.
        if ((copied | table.Counters).IsEmpty) copied = shape.Match;
        var set = table[copied].Select(column => new SqlAssignment(column.Map.Name, column.Of(SqlConflict.Excluded)))
            .Concat(table[table.Counters].Select(column => new SqlAssignment(column.Map.Name, Raised(column.Of(present)))));
        return new(Names(table[shape.Match]), [.. set], shape.Conflict == OnConflict.UpdateIfCurrent ? Matches(table.Tokens, present) : null);
    }

    private SqlExpr NextValue(StoredColumn column) => table.Dialect.NextValue(column.Map.Sequence!, column.Type)
        ?? throw new MappingException($"{column.Map} uses the sequence '{column.Map.Sequence}', and {table.Dialect.Name} has no sequences. "
            + "Give the member a value, or leave UseSequence out for this engine.");

    private SqlExpr Matches(ColumnSet columns, TableAlias? alias) => table.Storage.Predicates.And(table[columns].Select(column =>
    {
        var isNullable = column.IsNullable && column.Map.IsConcurrencyToken;
        var expected = new SqlParameter(new RowSlot(0, column.Map.Index, IsMatch: true), column.Type, isNullable);
        return column.Type.Store.Compare(
            new(isNullable ? Comparison.NotDistinct : Comparison.Equal, column.Of(alias), expected, table.Storage.Predicates.Bool));
    }));

    private static SqlParameter Value(StoredColumn column, int row = 0) =>
        new(new RowSlot(row, column.Map.Index, IsMatch: false), column.Type, column.IsNullable);

    private static Nodes<string> Names(StoredColumn[] columns) => [.. columns.Select(column => column.Map.Name)];
}
