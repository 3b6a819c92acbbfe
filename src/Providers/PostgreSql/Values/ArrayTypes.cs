using System.Collections;
using System.Text.Json;
using Npgsql;
using Rowan.Core.Sql;
using Rowan.Core.Values;

namespace Rowan.PostgreSql.Values;

/// <summary>An array, sent as an array of its elements' wire type.</summary>
internal abstract class ArrayType<TList>(StoreType element) : PostgresType<TList>(((IPostgresType)element).Wire.Array)
{
    public override string Name => element.Name + "[]";

    public override SqlType Element { get; } = new(element);

    /// <summary>Binary COPY checks the type of an array's elements, so text will not do for an enum.</summary>
    public override Wire? CopyWire => Item.CopyWire == Item.Wire && element.Name == Item.Wire.Name && element is not StringType ? Wire : null;

    protected IPostgresType Item => (IPostgresType)element;

    public override object ToWire(object value)
    {
        var items = (IList)value;
        var array = Item.Wire.NewArray(items.Count);
        for (var i = 0; i < items.Count; i++)
        {
            if (items[i] is { } item) array[i] = Item.ToWire(item);
        }

        return array;
    }

    public override string? Literal(object? value) => value is null ? base.Literal(null) : null;

    public override void WritePacked(Utf8JsonWriter writer, object value) => JsonLists.Write(writer, (IEnumerable)value, element);

    public override string? MisfitOf(TList value) => JsonLists.Misfit((IEnumerable)value!, element);
}

/// <summary>A whole local list in one parameter.</summary>
internal sealed class ListParameterType(StoreType element) : ArrayType<object?[]>(element)
{
    protected override object?[] FromJson(JsonElement element) => throw new InvalidCastException("A list parameter is only ever sent.");
}

/// <summary>A list of scalars in an array column. Where Npgsql would not read the elements as Rowan does, it is read as JSON.</summary>
internal sealed class ListType<TItem, TValue>(StoreType<TValue> item, string? columnType) : ArrayType<TItem[]>(item)
{
    private SqlTemplate Each => new("element", [], Element, true);

    /// <summary>Arrays compare only with arrays of the very same type, and varchar[] is not text[].</summary>
    protected override string? Conversion => columnType is null || columnType == Name ? null : PostgresText.CastTo(Name);

    public override SqlExpr Assigned(SqlExpr value) => value;

    public override SqlExpr Selected(SqlExpr value) => Item.IsNative ? value : Pack(value).Wrap("to_json({0})::text");

    public override SqlExpr Pack(SqlExpr value) => item.Pack(Each) is var packed && packed == Each
        ? value
        : new SqlTemplate("CASE WHEN {0} IS NOT NULL THEN ARRAY(SELECT {1} FROM unnest({0}) AS element) END", [value, packed], value.Type, value.IsNullable);

    public override SqlExpr Unpack(SqlExpr element) => new SqlTemplate(
        "CASE WHEN {0} IS NOT NULL THEN ARRAY(SELECT {1} FROM json_array_elements_text({0}::json) AS element) END", [element, item.Unpack(Each)], element.Type, element.IsNullable);

    protected override TItem[] Read(NpgsqlDataReader reader, int ordinal) =>
        reader.GetDataTypeOID(ordinal) == Oid.Text
            ? FromJson(JsonLists.Parse(reader.GetFieldValue<byte[]>(ordinal)))
            : reader.GetFieldValue<TItem[]>(ordinal);

    protected override TItem[] FromJson(JsonElement element) => JsonLists.Read<TItem, TValue>(element, item);
}

/// <summary>The numbered rows of a function that takes an array apart.</summary>
internal static class ArrayRows
{
    public static ElementRows Of(string function, SqlExpr array, SqlType element, TableAlias alias, bool isNullable) => new(
        new SqlTableFunction(array.Wrap($"{function}({{0}}) WITH ORDINALITY"), alias, ["value", "number"]),
        new SqlColumn(alias, "value", element, isNullable),
        SqlTemplate.Strict(
            "{0}::integer - 1",
            [new SqlColumn(alias, "number", PostgresDialect.Instance.TypeOf<long>(), false)],
            PostgresDialect.Instance.TypeOf<int>(),
            Precedence.Additive));
}
