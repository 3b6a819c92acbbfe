namespace Rowan.Core.Sql;

/// <summary>Writes inserts, updates and deletes.</summary>
internal static class ChangeWriter
{
    public static SqlWriter Change(this SqlWriter sql, SqlWrite write)
    {
        _ = write switch
        {
            SqlInsert insert => sql.Insert(insert),
            SqlCopy copy => sql.Text("COPY ").Source(copy.Table).Names(copy.Columns).Text(" FROM STDIN (FORMAT BINARY)"),
            SqlUpdate update => sql.Update(update),
            SqlDelete delete => sql.Text("DELETE FROM ").Source(delete.Table).Clause(" WHERE ", delete.Where),
            _ => throw new ArgumentException($"No writer for {write.GetType().Name}.", nameof(write)),
        };
        return write.Returning.Count == 0 ? sql : sql.Text(" RETURNING ").List(write.Returning, value => sql.Value(value));
    }

    private static SqlWriter Names(this SqlWriter sql, IEnumerable<string> names) => sql.Text(" (").List(names, name => sql.Name(name)).Text(")");

    private static SqlWriter Insert(this SqlWriter sql, SqlInsert insert)
    {
        sql.Text("INSERT INTO ").Source(insert.Table);
        if (insert.Columns.Count == 0) return sql.Text(" DEFAULT VALUES");

        sql.Names(insert.Columns).Text(insert.OverridesIdentity ? " OVERRIDING SYSTEM VALUE VALUES " : " VALUES ");
        sql.List(insert.Rows, row => sql.Text("(").List(row, value => sql.Value(value)).Text(")"));
        if (insert.OnConflict is not { } conflict) return sql;

        sql.Text(" ON CONFLICT");
        if (conflict.Key.Count > 0) sql.Names(conflict.Key);
        return conflict.Set.Count == 0 ? sql.Text(" DO NOTHING") : sql.Text(" DO UPDATE").Set(conflict.Set).Clause(" WHERE ", conflict.Where);
    }

    private static SqlWriter Update(this SqlWriter sql, SqlUpdate update)
    {
        sql.Text("UPDATE ").Source(update.Table).Set(update.Set);
        if (update.From is not null) sql.Text(" FROM ").Source(update.From);
        return sql.Clause(" WHERE ", update.Where);
    }

    private static SqlWriter Set(this SqlWriter sql, Nodes<SqlAssignment> assignments) =>
        sql.Text(" SET ").List(assignments, assignment => sql.Name(assignment.Column).Text(" = ").Value(assignment.Value));
}
