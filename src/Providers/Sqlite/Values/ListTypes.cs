using System.Collections;
using System.Runtime.InteropServices;
using System.Text.Json;
using Rowan.Core.Sql;
using Rowan.Core.Values;

namespace Rowan.Sqlite.Values;

/// <summary>A list of scalars, as the text of a JSON array.</summary>
internal sealed class ListType<TItem, TValue>(StoreType<TValue> element) : SqliteType<TItem[]>
{
    public override string Name => "TEXT";

    public override SqlType Element { get; } = new(element);

    public override TItem[] Read(Cell cell) =>
        cell.Class == StorageClass.Text ? JsonLists.Read<TItem, TValue>(JsonLists.Parse(cell.Bytes), element) : throw cell.IsNot("a JSON array");

    public override Cell Store(TItem[] value, Span<byte> buffer) => Cell.Text(JsonLists.ToUtf8(value, element));

    public override SqlExpr Comparable(SqlExpr value) => value.IsGiven() ? value : value.Wrap("json({0})");

    public override SqlExpr Pack(SqlExpr value) => SqliteTypes.String.Pack(value);

    public override string? MisfitOf(TItem[] value) => JsonLists.Misfit(value, element);
}

/// <summary>A whole local list in one parameter, as the text of a JSON array.</summary>
internal sealed class ListParameterType(StoreType element) : SqliteType<IEnumerable>
{
    public override string Name => "TEXT";

    public override SqlType Element { get; } = new(element);

    public override IEnumerable Read(Cell cell) => throw cell.IsNot("readable: a list parameter is only ever sent");

    public override Cell Store(IEnumerable value, Span<byte> buffer) => Cell.Text(JsonLists.ToUtf8(value, element));
}

/// <summary>Packed rows. They are read as a <see cref="JsonElement"/>, and may be sent as a string of JSON.</summary>
internal sealed class PackedRowsType : SqliteType<JsonElement>, ISqliteType
{
    public override string Name => "TEXT";

    public override JsonElement Read(Cell cell) => cell.Class == StorageClass.Text ? JsonLists.Parse(cell.Bytes) : throw cell.IsNot("JSON");

    public override Cell Store(JsonElement value, Span<byte> buffer) => Cell.Text(JsonMarshal.GetRawUtf8Value(value));

    Cell ISqliteType.Store(object value, Span<byte> buffer) => value is string json ? SqliteTypes.String.Store(json, buffer) : Store((JsonElement)value, buffer);

    public override string? Literal(object? value) => value is null ? "NULL" : null;

    /// <summary>SQLite forgets that a text is JSON once it has passed through a subquery.</summary>
    public override SqlExpr Pack(SqlExpr value) =>
        value is SqlTemplate template && template.Format.StartsWith("json_array(", StringComparison.Ordinal) ? value : value.Wrap("json({0})");

    public override JsonElement ReadPacked(JsonElement element) => element;

    public override void WritePacked(Utf8JsonWriter writer, object value) => ((JsonElement)value).WriteTo(writer);
}

/// <summary>A JSON array as a table.</summary>
internal static class ListRows
{
    public static ElementRows Of(SqlExpr list, SqlType element, TableAlias alias, bool isNullable) => new(
        new SqlTableFunction(list.Wrap("json_each({0})"), alias),
        new SqlColumn(alias, "value", element, isNullable),
        new SqlColumn(alias, "key", SqliteDialect.Instance.TypeOf<int>(), false));

    /// <summary>Whether a value is among a list's elements, each brought into the value's form.</summary>
    public static SqlExpr Contains(SqlExpr value, SqlParameter list, Func<SqlExpr, SqlExpr> form)
    {
        var rows = Of(list, list.Type.Store.Element!, new("json"), isNullable: false);
        return In(value, new SqlSelect([new(form(rows.Value))], rows.Source));
    }

    /// <summary>A template and not a <see cref="SqlIn"/>, because both sides already have the form in which they compare.</summary>
    public static SqlExpr In(SqlExpr value, SqlSelect values) =>
        new SqlTemplate("{0} IN {1}", [value, new SqlSubquery(values, value.Type, false)], new(SqliteTypes.Bool), value.IsNullable, Precedence.Comparison);
}
