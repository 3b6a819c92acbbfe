using System.Data.Common;
using Microsoft.Data.Sqlite;
using Rowan.Core.Execution;
using Rowan.Core.Schema;
using Rowan.Core.Sql;
using Rowan.Sqlite.Catalog;
using static SQLitePCL.raw;

namespace Rowan.Sqlite.Execution;

internal sealed class SqliteDriver(Server server, SqliteFile file) : Driver
{
    /// <summary>SQLITE_CONSTRAINT_DATATYPE, from a STRICT table.</summary>
    private const int WrongDataType = SQLITE_CONSTRAINT | (12 << 8);

    public override Dialect Dialect => SqliteDialect.Instance;

    public override CatalogReader Catalog => SqliteCatalog.Instance;

    public override Server Primary => server;

    public override Server Borrow(DbConnection connection) => new BorrowedConnection(Refusals.Require<SqliteConnection>(connection), file);

    public override RowanException? Translate(Exception error) => error switch
    {
        SqliteException { SqliteErrorCode: SQLITE_READONLY } when file.IsReadOnly => Refusals.ReadOnly(error),
        SqliteException { SqliteExtendedErrorCode: WrongDataType } =>
            new ValueConversionException($"A value does not fit its column. {error.Message} Change the value, or the column's type.", error),
        SqliteException { SqliteErrorCode: SQLITE_ERROR } when error.Message.Contains("because it is a view") =>
            Refusals.View(error.Message.TrimEnd('.'), error),
        SqliteException refused when KindOf(refused) is { } kind => Refusals.Constraint(kind, error.Message.TrimEnd('.'), error),
        _ => null,
    };

    public override Fault Classify(Exception error) => error is SqliteException { SqliteErrorCode: SQLITE_BUSY or SQLITE_LOCKED } ? Fault.Conflict : Fault.Lasting;

    private static ConstraintKind? KindOf(SqliteException error) => error.SqliteExtendedErrorCode switch
    {
        SQLITE_CONSTRAINT_UNIQUE or SQLITE_CONSTRAINT_PRIMARYKEY or SQLITE_CONSTRAINT_ROWID => ConstraintKind.Unique,
        SQLITE_CONSTRAINT_FOREIGNKEY => ConstraintKind.ForeignKey,

        // ON DELETE RESTRICT is a trigger inside SQLite.
        SQLITE_CONSTRAINT_TRIGGER when error.Message.Contains("FOREIGN KEY constraint failed") => ConstraintKind.ForeignKey,
        SQLITE_CONSTRAINT_NOTNULL => ConstraintKind.NotNull,
        SQLITE_CONSTRAINT_CHECK => ConstraintKind.Check,
        _ => null,
    };
}
