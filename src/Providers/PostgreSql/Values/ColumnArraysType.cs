using System.Text.Json;
using Npgsql;
using Rowan.Core.Materialization;
using Rowan.Core.Sql;

namespace Rowan.PostgreSql.Values;

/// <summary>
/// A nested collection as a record of its row count and an array for each column, which the server writes in half the time of JSON.
/// </summary>
internal sealed class ColumnArraysType(ColumnForm[] forms) : PostgresType<GatheredColumns>(Wire.Json)
{
    public override string Name => "record";

    public static SqlExpr Gather(IReadOnlyList<SqlExpr> columns, Predicate<SqlExpr> isOneInteger)
    {
        var forms = columns.Select(column =>
            column is not SqlColumn { IsStored: true, Type.Store: IPostgresType { ReadsBinary: true } } ? ColumnForm.Json
            : isOneInteger(column) ? ColumnForm.OneValue
            : ColumnForm.Array).ToArray();

        // The cast fixes the binary form, should the column's type have changed since the catalog was read.
        var fields = columns.Zip(forms, (column, form) => form == ColumnForm.Json
            ? new SqlAggregate("json_agg", [column.Type.Store.Pack(column)], column.Type, true)
            : new SqlAggregate(form == ColumnForm.Array ? "array_agg" : "min", [column.Cast(column.Type.Store.Name)], column.Type, true));
        var count = new SqlAggregate("count", [], PostgresDialect.Instance.TypeOf<long>(), false);
        return SqlTemplate.Call("ROW", [count, .. fields], new(new ColumnArraysType(forms)), isNullable: false);
    }

    protected override GatheredColumns Read(NpgsqlDataReader reader, int ordinal)
    {
        using var record = reader.GetStream(ordinal);
        return new ColumnArrays(record, forms);
    }

    protected override GatheredColumns FromJson(JsonElement element) => throw new InvalidCastException("Only the outermost collections travel as arrays.");
}

/// <summary>How one column of a nested collection travels.</summary>
internal enum ColumnForm
{
    Array,

    /// <summary>Once, since every row has the same value.</summary>
    OneValue,

    /// <summary>As a JSON array, since Rowan does not read its binary form.</summary>
    Json,
}
