using Rowan.Core.Sql;
using Rowan.Core.Values;

namespace Rowan.PostgreSql.Values;

/// <summary>Reaches into json, jsonb or text with <c>-&gt;&gt;</c>, and casts what it finds.</summary>
internal sealed class PostgresJson : JsonAccess
{
    private const string AsText = "{0} ->> {1}";
    private const string AsJson = "{0} -> {1}";

    public override SqlExpr? Value(SqlExpr document, SqlExpr key, SqlType type) => Typed(new SqlTemplate(AsText, [Json(document), Key(key)], type, true, Precedence.Other));

    public override SqlExpr Entry(SqlExpr document, SqlExpr key) => new SqlTemplate(AsJson, [Json(document), Key(key)], new(PostgresTypes.String), true, Precedence.Other);

    public override ElementRows Keys(SqlExpr document, TableAlias alias) => ArrayRows.Of(
        "json_object_keys", document.Type.Store.Name == "json" ? document : document.Cast("json"), new(PostgresTypes.String), alias, isNullable: false);

    public override ElementRows? Elements(SqlExpr array, SqlType element, TableAlias alias)
    {
        var isBinary = array.Type.Store.Name == "jsonb";
        var rows = ArrayRows.Of(isBinary ? "jsonb_array_elements_text" : "json_array_elements_text", isBinary || array.Type.Store.Name == "json" ? array : array.Cast("json"), element, alias, isNullable: true);
        return Typed(rows.Value) is { } value ? rows with { Value = value } : null;
    }

    private static SqlExpr Json(SqlExpr document) => document switch
    {
        SqlTemplate { Format: AsText } member => member with { Format = AsJson },
        { Type.Store.Name: "json" or "jsonb" } => document,
        _ => document.Cast("json"),
    };

    private static SqlExpr Key(SqlExpr key) => key is SqlLiteral { Value: string } ? key.SentAs(StringType.Untyped.Instance) : key;

    private static SqlExpr? Typed(SqlExpr text) => text.Type.Store switch
    {
        BytesType => null,
        StringType or CharType => text,
        DateTimeType or DateTimeOffsetType or DateOnlyType or TimeOnlyType or TimeSpanType => DocumentTimes.Of(text),
        var store => text.Cast(store.Name),
    };
}
