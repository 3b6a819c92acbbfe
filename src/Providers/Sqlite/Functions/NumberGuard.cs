using Rowan.Core.Sql;
using Rowan.Sqlite.Values;

namespace Rowan.Sqlite.Functions;

/// <summary>A number column can hold text such as 'n/a', which SQLite's arithmetic takes for 0. This has such a value read first, which fails.</summary>
internal static class NumberGuard
{
    public static OperationCall Of(OperationCall call) => call with { Operands = call.Operands.Map(Of) };

    public static SqlExpr Of(SqlExpr value) => value switch
    {
        SqlTemplate { Widens: true } cast => cast with { Arguments = cast.Arguments.Map(Of) },
        SqlLiteral or SqlParameter or { Type.Column: null or { IsCanonical: true } } => value,
        SqlColumn { Catalog: { IsIdentity: true } or { Type.IsEnforced: true } } => value,

        // Only text and blobs sort from '' on, so numbers are spared the call.
        SqlColumn => SqlTemplate.Strict("iif({0} >= '', {1}, {0})", [value, Read(value)], value.Type),
        _ => Read(value),
    };

    private static SqlExpr Read(SqlExpr value) => value.Type.Store.ClrType == typeof(double) ? Forms.Double.Of(value) : Forms.Integer.Of(value);
}
