using Rowan.Core.Sql;
using Rowan.Core.Values;

namespace Rowan.Sqlite.Values;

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
