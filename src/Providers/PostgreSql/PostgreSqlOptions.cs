using System.Data.Common;
using Npgsql;
using Rowan.PostgreSql.Execution;

namespace Rowan;

/// <summary>The settings that only PostgreSQL has.</summary>
public sealed class PostgreSqlOptions
{
    internal PostgreSqlOptions() { }

    internal List<ServerFactory> Replicas { get; } = [];

    internal bool IsBehindPooler { get; private set; }

    /// <summary>Adds a streaming standby. LINQ queries outside a transaction are spread over the healthy ones.</summary>
    public PostgreSqlOptions AddReplica(string connectionString) => Add(PostgresServers.From(connectionString));

    /// <inheritdoc cref="AddReplica(string)"/>
    public PostgreSqlOptions AddReplica(NpgsqlDataSource dataSource) => Add(PostgresServers.From(dataSource));

    /// <inheritdoc cref="AddReplica(string)"/>
    public PostgreSqlOptions AddReplica(Func<DbConnection> connect) => Add(PostgresServers.From(connect));

    /// <inheritdoc cref="AddReplica(string)"/>
    public PostgreSqlOptions AddReplica(Func<CancellationToken, ValueTask<NpgsqlConnection>> connect) => Add(PostgresServers.From(connect));

    /// <summary>For PgBouncer in transaction mode and its like: nothing is prepared, and no state outlives a transaction.</summary>
    public PostgreSqlOptions BehindTransactionPooler()
    {
        IsBehindPooler = true;
        return this;
    }

    private PostgreSqlOptions Add(ServerFactory replica)
    {
        Replicas.Add(replica);
        return this;
    }
}
