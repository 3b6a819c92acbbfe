using Rowan.Core.Execution;
using SQLitePCL;

namespace Rowan.Sqlite.Values;

/// <summary>The row that a statement has stepped to.</summary>
internal sealed class SqliteRow(sqlite3_stmt statement) : Row
{
    /// <summary>It changes when a stream's rows are set aside for a writer.</summary>
    public sqlite3_stmt Statement { get; set; } = statement;

    public override int Count => raw.sqlite3_column_count(Statement);

    public override string Name(int ordinal) => raw.sqlite3_column_name(Statement, ordinal).utf8_to_string();

    public override bool IsText(int ordinal) => raw.sqlite3_column_type(Statement, ordinal) == raw.SQLITE_TEXT;

    public override bool IsNull(int ordinal) => raw.sqlite3_column_type(Statement, ordinal) == raw.SQLITE_NULL;
}
