namespace Rowan.Core.Sql;

/// <summary>A statement that changes the rows of one table.</summary>
internal abstract record SqlWrite(SqlTable Table)
{
    /// <summary>What it yields for each row that it wrote. Columns here have no source.</summary>
    public Nodes<SqlExpr> Returning { get; init; }
}

/// <summary>An insert of one or more rows; with no columns, of one row of defaults.</summary>
internal sealed record SqlInsert(SqlTable Table, Nodes<string> Columns, Nodes<Nodes<SqlExpr>> Rows) : SqlWrite(Table)
{
    /// <summary>Whether it gives a value to an identity column that would refuse one.</summary>
    public bool OverridesIdentity { get; init; }

    public SqlConflict? OnConflict { get; init; }
}

/// <summary>What an insert does when it meets a unique key: any key if none is named, and nothing if nothing is set.</summary>
internal sealed record SqlConflict(Nodes<string> Key = default, Nodes<SqlAssignment> Set = default, SqlExpr? Where = null)
{
    /// <summary>The row that could not be inserted.</summary>
    public static TableAlias Excluded { get; } = new("excluded", "excluded");
}

/// <summary>A load of rows that follow the statement in binary form.</summary>
internal sealed record SqlCopy(SqlTable Table, Nodes<string> Columns) : SqlWrite(Table);

internal sealed record SqlAssignment(string Column, SqlExpr Value);

internal sealed record SqlUpdate(SqlTable Table, Nodes<SqlAssignment> Set, SqlExpr? Where) : SqlWrite(Table)
{
    /// <summary>Rows that the new values are taken from. <see cref="Where"/> pairs them with the table's.</summary>
    public SqlSource? From { get; init; }
}

internal sealed record SqlDelete(SqlTable Table, SqlExpr? Where) : SqlWrite(Table);
