using System.Data.Common;
using Npgsql;
using Rowan.Core.Execution;
using Rowan.Core.Schema;
using Rowan.Core.Sql;
using Rowan.PostgreSql.Catalog;

namespace Rowan.PostgreSql.Execution;

internal sealed class PostgresDriver(ServerFactory primary, List<ServerFactory> replicas, Rules rules) : Driver
{
    public override Dialect Dialect => PostgresDialect.Instance;

    public override CatalogReader Catalog => PostgresCatalog.Instance;

    public override Server Primary { get; } = primary(rules);

    public override IReadOnlyList<Server> Replicas { get; } = replicas.ConvertAll(replica => replica(rules with { IsPrimary = false }));

    public override Server Borrow(DbConnection connection) => new BorrowedConnection(Refusals.Require<NpgsqlConnection>(connection), rules);

    public override Exception? Translate(Exception error) => error switch
    {
        PostgresException { SqlState: PostgresErrorCodes.ReadOnlySqlTransaction } when rules.IsReadOnly => Refusals.ReadOnly(error),
        PostgresException { SqlState: PostgresErrorCodes.InFailedSqlTransaction } => Refusals.TransactionFailed(error),
        PostgresException { SqlState: PostgresErrorCodes.InvalidTextRepresentation } misfit => Values.ComputedMisfit.Translate(misfit),
        PostgresException { Routine: "rewriteTargetView" or "CheckValidResultRel" or "CheckValidResultRelNew" or "error_view_not_updatable" } refused =>
            Refusals.View(refused.MessageText, error),
        PostgresException refused when KindOf(refused) is { } kind => Refusals.Constraint(kind, refused.MessageText, error),
        _ => null,
    };

    public override Fault Classify(Exception error) => error switch
    {
        PostgresException { SqlState: PostgresErrorCodes.SerializationFailure or PostgresErrorCodes.DeadlockDetected } => Fault.Conflict,
        PostgresException { SqlState: PostgresErrorCodes.AdminShutdown or PostgresErrorCodes.CrashShutdown } => Fault.ConnectionLost,
        NpgsqlException { InnerException: IOException } => Fault.ConnectionLost,
        _ when Sender.BrokeConnection(error) => Fault.ConnectionLost,
        _ => Fault.Lasting,
    };

    private static ConstraintKind? KindOf(PostgresException error) => error.SqlState switch
    {
        PostgresErrorCodes.UniqueViolation => ConstraintKind.Unique,
        PostgresErrorCodes.ForeignKeyViolation or PostgresErrorCodes.RestrictViolation => ConstraintKind.ForeignKey,
        PostgresErrorCodes.NotNullViolation => ConstraintKind.NotNull,
        PostgresErrorCodes.CheckViolation => ConstraintKind.Check,
        _ => null,
    };
}
