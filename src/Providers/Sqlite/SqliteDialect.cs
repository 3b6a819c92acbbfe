using System.Collections.Concurrent;
using Rowan.Core.Schema;
using Rowan.Core.Sql;
using Rowan.Sqlite.Functions;
using Rowan.Sqlite.Tuning;
using Rowan.Sqlite.Values;

namespace Rowan.Sqlite;

/// <summary>SQLite's SQL. Lists and nested rows are JSON text.</summary>
internal sealed class SqliteDialect : Dialect
{
    /// <summary>Below the fewest arguments that any supported build allows a function.</summary>
    private const int MaxArguments = 120;

    private readonly ConcurrentDictionary<StoreType, StoreType> _lists = new();

    private SqliteDialect() { }

    public static SqliteDialect Instance { get; } = new();

    public override string Name => "SQLite";

    public override int MaxParameters => 32_766;

    public override bool HasLateralJoins => false;

    public override bool HasRowLocks => false;

    public override string CrossJoin => "JOIN";

    public override bool IgnoresCaseOfNames => true;

    public override bool SortsNullsFirst => true;

    // With a bare parameter as its LIMIT, SQLite compiles a statement again each time that it is bound.
    // With a bare key over a UNION or an ordered subquery, it can give the groups in that one's order, whatever direction ORDER BY asks.
    public override string OpaquePrefix => "+";

    public override string NoLimit => "-1";

    public override (string Same, string Different) NullSafeOperators => ("IS", "IS NOT");

    public override bool IndexesNullSafeEquality => true;

    public override Operations Operations => field ??= new SqliteOperations(this);

    public override JsonAccess Json { get; } = new SqliteJson();

    public override bool EnforcesColumnTypes => false;

    public override bool ReturnsRowsInOrder => false;

    public override bool ReturningSeesTriggers => false;

    public override IReadOnlyList<string> RowIdentity => ["_rowid_"];

    public override SqlType PackedRows { get; } = new(new PackedRowsType());

    public override bool IgnoresCase(CatalogColumn column) => "NOCASE".Equals(column.Collation, StringComparison.OrdinalIgnoreCase);

    public override SqlQuery Tune(SqlQuery query) => new JoinKeyIndexer().Visit(new TimePageBounder().Visit(new FlagSeeker().Visit(query)));

    public override string Placeholder(int number, StoreType type) => $"?{number}";

    public override StoreType? FindStoreType(Type clrType, CatalogType? column = null) => SqliteTypes.Find(clrType, column);

    public override bool IsDeclaredFor(Type clrType, CatalogType column) => DeclaredUse.Allows(clrType, column);

    public override StoreType ListOf(StoreType element) => _lists.GetOrAdd(element, static e => new ListParameterType(e));

    public override SqlExpr InList(SqlExpr value, SqlParameter list) => ((ISqliteType)value.Type.Store).InList(value, list);

    public override ElementRows Elements(SqlExpr list, SqlType element, TableAlias alias)
    {
        var rows = ListRows.Of(list, element, alias, isNullable: true);
        return rows with { Value = element.Store.Unpack(rows.Value) };
    }

    public override SqlExpr PackRow(IReadOnlyList<SqlExpr> values)
    {
        var packed = values.Select(value => value.Type.Store.Pack(value)).ToList();
        var row = SqlTemplate.Call("json_array", [.. packed.Take(MaxArguments)], PackedRows, isNullable: false);
        foreach (var more in packed.Skip(MaxArguments).Chunk(MaxArguments / 2))
        {
            var appends = string.Concat(more.Select((_, i) => $", '$[#]', {{{i + 1}}}"));
            row = new($"json_insert({{0}}{appends})", [row, .. more], PackedRows, false);
        }

        return row;
    }

    public override SqlExpr GatherRows(SqlExpr packedRow, Nodes<SqlOrdering> order) =>
        new SqlAggregate("json_group_array", [PackedRows.Store.Pack(packedRow)], PackedRows, false) { OrderBy = order };

    public override ElementRows SpreadRows(SqlExpr packedRows, TableAlias alias) => ListRows.Of(packedRows, PackedRows, alias, isNullable: false);

    public override SqlExpr Unpack(SqlExpr packedRow, int index, SqlType type, bool isNullable) =>
        type.Store.Unpack(new SqlTemplate($"{{0}} ->> {index}", [packedRow], type, isNullable, Precedence.Other));
}
