using System.Text.Encodings.Web;
using System.Text.Json;
using Rowan.Core.Sql;
using Rowan.Core.Values;

namespace Rowan.Sqlite.Values;

/// <summary>Reaches into JSON text with <c>-&gt;&gt;</c> and <c>json_each</c>.</summary>
internal sealed class SqliteJson : JsonAccess
{
    public override SqlExpr? Value(SqlExpr document, SqlExpr key, SqlType type)
    {
        if (type.Store is BlobType) return null;
        if (!NeedsEveryDigit(type)) return type.Store.Unpack(new SqlTemplate("{0} ->> {1}", [document, Path(key)], type, true, Precedence.Other));
        var digits = new SqlTemplate("nullif({0}, 'null')", [Entry(document, key)], type, true);
        return type.Store is DecimalType ? digits : Forms.Integer.Of(digits);
    }

    public override SqlExpr Entry(SqlExpr document, SqlExpr key) => new SqlTemplate("{0} -> {1}", [document, Path(key)], new(SqliteTypes.String), true, Precedence.Other);

    public override ElementRows Keys(SqlExpr document, TableAlias alias) => new(
        new SqlTableFunction(document.Wrap("json_each({0})"), alias),
        new SqlColumn(alias, "key", new(SqliteTypes.String), IsNullable: false),
        new SqlColumn(alias, "id", new(SqliteTypes.Int64), IsNullable: false));

    public override ElementRows? Elements(SqlExpr array, SqlType element, TableAlias alias)
    {
        if (element.Store is BlobType) return null;
        var rows = ListRows.Of(array, element, alias, isNullable: true);
        return rows with { Value = NeedsEveryDigit(element) ? Value(array, rows.Position, element)! : element.Store.Unpack(rows.Value) };
    }

    /// <summary>SQLite would turn these numbers into doubles, so they are taken as the text that the document has.</summary>
    private static bool NeedsEveryDigit(SqlType type) => type.Store is DecimalType or IntegerType<ulong>;

    /// <summary>A plain word is a key as it is. Any other name could be taken for a path, and is quoted inside one.</summary>
    private static SqlExpr Path(SqlExpr key) => key switch
    {
        SqlLiteral { Value: string name } when name is [not (>= '0' and <= '9'), ..] && name.All(c => char.IsAsciiLetterOrDigit(c) || c == '_') => key,
        SqlLiteral { Value: string name } => new SqlLiteral($"$.\"{JsonEncodedText.Encode(name, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"", key.Type),
        _ => key.Type.Store is StringType ? key.Wrap("'$.' || json_quote({0})", Precedence.Other) : key,
    };
}
