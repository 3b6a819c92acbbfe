using System.Data.Common;
using Npgsql;
using Rowan.Core.Execution;
using Rowan.PostgreSql.Execution;

namespace Rowan;

/// <summary>Points a <see cref="RowanDatabase"/> at PostgreSQL.</summary>
public static class PostgreSqlOptionsExtensions
{
    /// <summary>Uses a pool of Rowan's own, tuned for speed. Of several hosts in the string, the one that is the primary is used.</summary>
    public static RowanOptions UsePostgreSql(this RowanOptions options, string connectionString, Action<PostgreSqlOptions>? configure = null) =>
        Use(options, PostgresServers.From(connectionString), configure);

    /// <summary>Uses your data source as it is. It stays yours to dispose.</summary>
    public static RowanOptions UsePostgreSql(this RowanOptions options, NpgsqlDataSource dataSource, Action<PostgreSqlOptions>? configure = null) =>
        Use(options, PostgresServers.From(dataSource), configure);

    /// <summary>Uses one connection, at which threads take turns. It stays yours to dispose.</summary>
    public static RowanOptions UsePostgreSql(this RowanOptions options, DbConnection connection, Action<PostgreSqlOptions>? configure = null)
    {
        ArgumentNullException.ThrowIfNull(connection);
        return Use(options, rules => new BorrowedConnection(Refusals.Require<NpgsqlConnection>(connection), rules), configure);
    }

    /// <summary>Uses connections from a function, which must return a new one each time, open or not. Rowan disposes each after use.</summary>
    public static RowanOptions UsePostgreSql(this RowanOptions options, Func<DbConnection> connect, Action<PostgreSqlOptions>? configure = null) =>
        Use(options, PostgresServers.From(connect), configure);

    /// <inheritdoc cref="UsePostgreSql(RowanOptions, Func{DbConnection}, Action{PostgreSqlOptions})"/>
    public static RowanOptions UsePostgreSql(this RowanOptions options, Func<CancellationToken, ValueTask<NpgsqlConnection>> connect, Action<PostgreSqlOptions>? configure = null) =>
        Use(options, PostgresServers.From(connect), configure);

    private static RowanOptions Use(RowanOptions options, ServerFactory primary, Action<PostgreSqlOptions>? configure)
    {
        ArgumentNullException.ThrowIfNull(options);
        var postgres = new PostgreSqlOptions();
        configure?.Invoke(postgres);
        return options.UseDriver(() => new PostgresDriver(primary, postgres.Replicas, new(options.IsReadOnly, postgres.IsBehindPooler)));
    }
}
