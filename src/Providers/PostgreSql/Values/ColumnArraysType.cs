using System.Text.Json;
using Npgsql;
using Rowan.Core.Materialization;
using Rowan.Core.Sql;

namespace Rowan.PostgreSql.Values;

/// <summary>
/// A nested collection as a record of its row count and an array for each column, which the server writes in half the time of JSON.
/// A column whose binary form Rowan does not read is a JSON array in that record.
/// </summary>
internal sealed class ColumnArraysType(bool[] isJson) : PostgresType<GatheredColumns>(Wire.Json)
{
    public override string Name => "record";

    public static SqlExpr Gather(IReadOnlyList<SqlExpr> columns)
    {
        var isJson = columns.Select(column => column is not SqlColumn { IsStored: true, Type.Store: IPostgresType { ReadsBinary: true } }).ToArray();

        // The cast fixes the binary form, should the column's type have changed since the catalog was read.
        var arrays = columns.Select((column, i) => isJson[i]
            ? new SqlAggregate("json_agg", [column.Type.Store.Pack(column)], column.Type, true)
            : new SqlAggregate("array_agg", [column.Cast(column.Type.Store.Name)], column.Type, true));
        var count = new SqlAggregate("count", [], PostgresDialect.Instance.TypeOf<long>(), false);
        return SqlTemplate.Call("ROW", [count, .. arrays], new(new ColumnArraysType(isJson)), isNullable: false);
    }

    protected override GatheredColumns Read(NpgsqlDataReader reader, int ordinal)
    {
        using var record = reader.GetStream(ordinal);
        return new ColumnArrays(record, isJson);
    }

    protected override GatheredColumns FromJson(JsonElement element) => throw new InvalidCastException("Only the outermost collections travel as arrays.");
}
