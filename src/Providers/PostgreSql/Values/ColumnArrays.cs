using System.Data.Common;
using System.Text.Json;
using Npgsql;
using Rowan.Core.Materialization;
using Rowan.Core.Sql;
using Rowan.Core.Values;

namespace Rowan.PostgreSql.Values;

/// <summary>How one column of a nested collection travels: as an array with no nulls, as one of nullable strings, or as JSON.</summary>
internal enum ColumnForm { Values, Texts, Json }

/// <summary>
/// A nested collection as a record of its row count and an array for each column, which the server writes in half the time of JSON.
/// A column that Npgsql would not read as Rowan does is a JSON array in that record.
/// </summary>
internal sealed class ColumnArraysType(ColumnForm[] forms) : PostgresType<GatheredColumns>(Wire.Json)
{
    public override string Name => "record";

    public static SqlExpr Gather(IReadOnlyList<SqlExpr> columns)
    {
        // The cast is for a domain, whose array Npgsql may not know.
        var forms = columns.Select(FormOf).ToArray();
        var arrays = columns.Select((column, i) => forms[i] != ColumnForm.Json
            ? new SqlAggregate("array_agg", [column.Cast(column.Type.Store.Name)], column.Type, true)
            : new SqlAggregate("json_agg", [column.Type.Store.Pack(column)], column.Type, true));
        var count = new SqlAggregate("count", [], PostgresDialect.Instance.TypeOf<long>(), false);
        return SqlTemplate.Call("ROW", [count, .. arrays], new(new ColumnArraysType(forms)), isNullable: false);
    }

    protected override GatheredColumns Read(NpgsqlDataReader reader, int ordinal) => new ColumnArrays(reader.GetData(ordinal), forms);

    protected override GatheredColumns FromJson(JsonElement element) => throw new InvalidCastException("Only the outermost collections travel as arrays.");

    private static ColumnForm FormOf(SqlExpr column) => column switch
    {
        SqlColumn { IsStored: true, Type.Store: StringType { IsNative: true } } => ColumnForm.Texts,
        SqlColumn { IsStored: true, IsNullable: false, Type.Store: IPostgresType { IsReadFromArrays: true } } => ColumnForm.Values,
        _ => ColumnForm.Json,
    };
}

/// <summary>Each array is read when its first value is, so that a value which does not fit is laid to its own column.</summary>
internal sealed class ColumnArrays : GatheredColumns
{
    private readonly DbDataReader _record;
    private readonly ColumnForm[] _forms;
    private readonly object?[] _arrays;

    public ColumnArrays(DbDataReader record, ColumnForm[] forms)
    {
        (_record, _forms, _arrays) = (record, forms, new object?[forms.Length]);
        record.Read();
        Length = (int)record.GetInt64(0);
    }

    public override int Length { get; }

    public override int Count => _arrays.Length;

    public override string Name(int ordinal) => "";

    public override bool IsText(int ordinal) => false;

    public override bool IsNull(int ordinal) => _forms[ordinal] switch
    {
        ColumnForm.Values => false,
        ColumnForm.Texts => Item<string?>(ordinal) is null,
        _ => Packed(ordinal).ValueKind == JsonValueKind.Null,
    };

    public bool IsPacked(int ordinal) => _forms[ordinal] == ColumnForm.Json;

    public T Item<T>(int ordinal) => ((T[])(_arrays[ordinal] ??= _record.GetFieldValue<T[]>(ordinal + 1)))[Position];

    public JsonElement Packed(int ordinal) =>
        ((JsonElement[])(_arrays[ordinal] ??= JsonLists.Parse(_record.GetFieldValue<byte[]>(ordinal + 1)).EnumerateArray().ToArray()))[Position];

    public override void Dispose() => _record.Dispose();
}
