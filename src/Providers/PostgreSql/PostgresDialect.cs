using System.Collections.Concurrent;
using Rowan.Core.Schema;
using Rowan.Core.Sql;
using Rowan.Core.Values;
using Rowan.PostgreSql.Functions;
using Rowan.PostgreSql.Values;

namespace Rowan.PostgreSql;

/// <summary>PostgreSQL's SQL. Lists are arrays, and nested rows are json, which unlike jsonb keeps each number's text.</summary>
internal sealed class PostgresDialect : Dialect
{
    private const int MaxArguments = 100;

    private readonly ConcurrentDictionary<StoreType, StoreType> _lists = new();

    private PostgresDialect() { }

    public static PostgresDialect Instance { get; } = new();

    public override string Name => "PostgreSQL";

    public override int MaxParameters => 65_535;

    public override bool HasLateralJoins => true;

    public override bool HasRowLocks => true;

    public override bool SortsNullsFirst => false;

    public override string? NoLimit => null;

    public override (string Same, string Different) NullSafeOperators => ("IS NOT DISTINCT FROM", "IS DISTINCT FROM");

    public override bool IndexesNullSafeEquality => false;

    public override Operations Operations => field ??= new PostgresOperations(this);

    public override JsonAccess Json { get; } = new PostgresJson();

    public override bool EnforcesColumnTypes => true;

    public override bool ReturnsRowsInOrder => true;

    public override bool ReturningSeesTriggers => true;

    public override IReadOnlyList<string> RowIdentity => ["tableoid", "ctid"];

    public override SqlType PackedRows { get; } = new(new PackedRowsType());

    public override bool IgnoresCase(CatalogColumn column) => column.Type.Name == "citext";

    public override SqlWrite? BulkForm(SqlInsert row, CatalogTable table) =>
        table is { IsView: false, GuardsInserts: false } && row.Columns.Count > 0
        && row.Rows[0].All(value => value is SqlParameter { Type.Store: IPostgresType { CopyWire: not null } })
            ? new SqlCopy(row.Table, row.Columns)
            : null;

    // A name is taken as it is spelled, as a table's is, unless it brings its own quotes.
    public override SqlExpr NextValue(string sequence, SqlType type) => new SqlTemplate(
        "nextval({0})",
        [new SqlLiteral(sequence.Contains('"', StringComparison.Ordinal) ? sequence : string.Join('.', sequence.Split('.', 2).Select(SqlWriter.Quote)), TypeOf<string>())],
        type,
        IsNullable: false);

    public override string Placeholder(int number, StoreType type) => type.Name == ((IPostgresType)type).Wire.Name ? $"${number}" : $"${number}::{type.Name}";

    public override StoreType? FindStoreType(Type clrType, CatalogType? column = null) => PostgresTypes.Find(clrType, column);

    public override StoreType ListOf(StoreType element) => _lists.GetOrAdd(element, static e => new ListParameterType(e));

    public override SqlExpr InList(SqlExpr value, SqlParameter list)
    {
        var type = (IPostgresType)value.Type.Store;
        var exact = Any(value.Type.Store.Comparable(value), type.Operand);
        return value is SqlColumn { IsStored: true } && type.Nearest is { } nearest ? exact.And(Any((type as SpelledType)?.Bare(value) ?? value, nearest)) : exact;

        SqlExpr Any(SqlExpr operand, StoreType element) =>
            new SqlTemplate("{0} = ANY({1})", [operand, list.SentAs(ListOf(element))], TypeOf<bool>(), value.IsNullable, Precedence.Comparison);
    }

    public override ElementRows Elements(SqlExpr list, SqlType element, TableAlias alias) => ArrayRows.Of("unnest", list, element, alias, isNullable: true);

    public override SqlExpr PackRow(IReadOnlyList<SqlExpr> values)
    {
        Nodes<SqlExpr> packed = [.. values.Select(value => value.Type.Store.Pack(value))];
        return packed.Count <= MaxArguments
            ? SqlTemplate.Call("json_build_array", packed, PackedRows, isNullable: false)
            : new SqlTemplate($"to_json(ARRAY[{string.Join(", ", packed.Select((_, i) => $"to_json({{{i}}})"))}])", packed, PackedRows, false);
    }

    public override SqlExpr GatherRows(SqlExpr packedRow, Nodes<SqlOrdering> order) =>
        new SqlTemplate("coalesce({0}, '[]')", [new SqlAggregate("json_agg", [packedRow], PackedRows, true) { OrderBy = order }], PackedRows, false);

    public override Func<IReadOnlyList<SqlExpr>, Predicate<SqlExpr>, SqlExpr> GatherColumns => ColumnArraysType.Gather;

    public override ElementRows SpreadRows(SqlExpr packedRows, TableAlias alias) => ArrayRows.Of("json_array_elements", packedRows, PackedRows, alias, isNullable: false);

    public override SqlExpr Unpack(SqlExpr packedRow, int index, SqlType type, bool isNullable) =>
        type.Store.Unpack(new SqlTemplate($"{{0}} ->> {index}", [packedRow], type, isNullable, Precedence.Other));
}
