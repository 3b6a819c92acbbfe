using Rowan.Core.Execution;
using SQLitePCL;

namespace Rowan.Sqlite.Values;

/// <summary>The row that a statement has stepped to.</summary>
internal sealed class SqliteRow(sqlite3_stmt statement) : Row
{
    public sqlite3_stmt Statement => statement;

    public override int Count => raw.sqlite3_column_count(statement);

    public override string Name(int ordinal) => raw.sqlite3_column_name(statement, ordinal).utf8_to_string();

    public override bool IsNull(int ordinal) => raw.sqlite3_column_type(statement, ordinal) == raw.SQLITE_NULL;
}
