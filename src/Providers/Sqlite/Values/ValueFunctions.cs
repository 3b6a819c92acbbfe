using Microsoft.Data.Sqlite;
using Rowan.Core.Sql;
using SQLitePCL;

namespace Rowan.Sqlite.Values;

internal delegate void CellFunction(sqlite3_context context, Cell argument);

/// <summary>The SQL functions and collations that make stored values compare as they do in C#.</summary>
internal static class ValueFunctions
{
    /// <summary>Spells a REAL so that it survives JSON, in which SQLite may keep only 15 digits.</summary>
    public const string ExactText = "rowan_exact";

    public static void Register(sqlite3 handle)
    {
        foreach (var form in Forms.All) form.Register(handle);
        Define(handle, ExactText, ReturnExact);
        GuidType.Register(handle);
        AnyType.Register(handle);
    }

    public static SqlTemplate Call(string function, SqlExpr value) => SqlTemplate.Call(function, WithPlace(value), value.Type, value.IsNullable);

    /// <summary>A function's arguments. A mapped column comes with its name, which serves only error messages.</summary>
    public static Nodes<SqlExpr> WithPlace(SqlExpr value) => PlaceOf(value) is { } place ? [value, new SqlLiteral(place, new(SqliteTypes.String))] : [value];

    public static string? PlaceOf(SqlExpr value) => value is SqlColumn { Type.Column: { } column } ? $"{column.Entity.Table}.{column.Name} as {column}" : null;

    public static ValueConversionException Unreadable(Exception error, sqlite3_value[] arguments) =>
        Unreadable(error, arguments.Length > 1 ? SqliteTypes.String.Read(arguments[1]) : null);

    public static ValueConversionException Unreadable(Exception error, string? place) => new(
        $"Cannot read a value{(place is null ? "" : $" in {place}")}. {error.Message} Mend the stored value, or map the member to a type that holds it.", error);

    public static void Define(sqlite3 connection, string name, CellFunction body) => Define(connection, name, (context, arguments) =>
    {
        try
        {
            var cell = Cell.Of(arguments[0]);
            if (cell.Class != StorageClass.Null) body(context, cell);
        }
        catch (Exception error) when (FunctionErrors.IsUnreadable(error))
        {
            throw Unreadable(error, arguments);
        }
    });

    public static void Define(sqlite3 connection, string name, Action<sqlite3_context, sqlite3_value[]> body) =>
        SqliteException.ThrowExceptionForRC(raw.sqlite3_create_function(connection, name, -1, raw.SQLITE_DETERMINISTIC, null, (context, _, arguments) =>
        {
            try
            {
                body(context, arguments);
            }
            catch (Exception error)
            {
                FunctionErrors.Fail(context, error);
            }
        }), connection);

    private static void ReturnExact(sqlite3_context context, Cell cell)
    {
        if (cell.Class != StorageClass.Real) cell.Return(context);
        else if (DecimalType.IsLargeInteger(cell.Real)) Cell.Of((long)cell.Real).Return(context);
        else Cell.Text(cell.Real, stackalloc byte[Cell.BufferSize]).Return(context);
    }
}
