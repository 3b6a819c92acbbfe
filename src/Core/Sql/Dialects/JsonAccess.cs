namespace Rowan.Core.Sql;

/// <summary>
/// An engine's SQL for reaching into a JSON document that System.Text.Json wrote. A key is a name or a position.
/// An object or array comes out as its text, and so is a document again. Null means that a type cannot be read there.
/// </summary>
internal abstract class JsonAccess
{
    /// <summary>The value under a key; NULL if it is missing or JSON's null.</summary>
    public abstract SqlExpr? Value(SqlExpr document, SqlExpr key, SqlType type);

    /// <summary>A value that is NULL only where the key is missing.</summary>
    public abstract SqlExpr Entry(SqlExpr document, SqlExpr key);

    /// <summary>A row for each key of an object.</summary>
    public abstract ElementRows Keys(SqlExpr document, TableAlias alias);

    /// <summary>A row for each element of an array.</summary>
    public abstract ElementRows? Elements(SqlExpr array, SqlType element, TableAlias alias);
}
