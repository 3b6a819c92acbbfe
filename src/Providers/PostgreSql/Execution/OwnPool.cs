using System.Collections.Concurrent;
using System.Data.Common;
using Npgsql;
using Rowan.Core.Execution;

namespace Rowan.PostgreSql.Execution;

/// <summary>
/// An Npgsql pool that Rowan builds. It prepares statements and does not reset connections, unless the connection string says
/// otherwise; a lease that ran raw SQL resets itself. Connections for the user come from a second pool, which Npgsql does reset.
/// </summary>
internal sealed class OwnPool : Server
{
    private const int MostPreparedStatements = 256;

    // Npgsql's 8 KB is less than a row with a nested collection, and costs a bulk load many small sends.
    private const int BufferSize = 32 * 1024;

    private readonly Rules _rules;
    private readonly Lazy<Source> _statements;
    private readonly Lazy<Source> _users;

    // The objects around a connection, kept for reuse. The physical connections are Npgsql's to pool.
    private readonly ConcurrentQueue<PostgresLease> _idle = new();

    public OwnPool(string connectionString, Rules rules)
    {
        var settings = Parse(connectionString);
        _rules = rules;
        Name = PostgresServers.NameOf(settings);
        _statements = new(() => Build(Tuned(settings)));
        _users = new(() => Build(ForUsers(Parse(connectionString))));
    }

    public override string Name { get; }

    public override async ValueTask<Lease> Lease(bool async, CancellationToken cancellationToken)
    {
        var source = _statements.Value;
        var lease = _idle.TryDequeue(out var idle) ? idle : new(source.Aimed.CreateConnection(), _rules, this);
        await Open(source, lease.Sender.Connection, async, cancellationToken).ConfigureAwait(false);
        return lease;
    }

    public override async ValueTask<DbConnection> OpenConnection(bool async, CancellationToken cancellationToken)
    {
        var connection = _users.Value.Aimed.CreateConnection();
        await Open(_users.Value, connection, async, cancellationToken).ConfigureAwait(false);
        return connection;
    }

    public void Return(PostgresLease lease) => _idle.Enqueue(lease);

    /// <summary>Drops the connections, whose prepared statements may describe tables and types as they were.</summary>
    public void Clear() => _statements.Value.Whole.Clear();

    public override async ValueTask Dispose(bool async)
    {
        foreach (var source in new[] { _statements, _users })
        {
            if (source.IsValueCreated)
            {
                await source.Value.Whole.Dispose(async).ConfigureAwait(false);
            }
        }
    }

    private static NpgsqlConnectionStringBuilder Parse(string connectionString)
    {
        try
        {
            return new(connectionString);
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException)
        {
            throw Refusals.ConnectionString("Host=localhost;Database=shop;Username=app");
        }
    }

    private static async ValueTask Open(Source source, NpgsqlConnection connection, bool async, CancellationToken cancellationToken)
    {
        try
        {
            await connection.Open(async, cancellationToken).ConfigureAwait(false);
        }
        catch (NpgsqlException error) when (source.Whole is NpgsqlMultiHostDataSource hosts && error.InnerException is not TimeoutException)
        {
            // Npgsql remembers each host's role for some seconds, and would miss a promotion for as long.
            hosts.ClearDatabaseStates();
            await connection.Open(async, cancellationToken).ConfigureAwait(false);
        }
    }

    private NpgsqlConnectionStringBuilder Tuned(NpgsqlConnectionStringBuilder settings)
    {
        if (!settings.ShouldSerialize("Read Buffer Size")) settings.ReadBufferSize = BufferSize;
        if (!settings.ShouldSerialize("Write Buffer Size")) settings.WriteBufferSize = BufferSize;

        if (_rules.IsBehindPooler)
        {
            settings.MaxAutoPrepare = 0;
            settings.NoResetOnClose = true;
            return settings;
        }

        if (!settings.ShouldSerialize("No Reset On Close"))
        {
            settings.NoResetOnClose = true;
        }

        if (!settings.ShouldSerialize("Max Auto Prepare"))
        {
            settings.MaxAutoPrepare = MostPreparedStatements;
            settings.AutoPrepareMinUsages = 2;
        }

        return settings;
    }

    private NpgsqlConnectionStringBuilder ForUsers(NpgsqlConnectionStringBuilder settings)
    {
        if (_rules.IsBehindPooler) return Tuned(settings);

        if (_rules.IsReadOnly)
        {
            settings.Options = $"{settings.Options} -c default_transaction_read_only=on";
        }

        return settings;
    }

    private Source Build(NpgsqlConnectionStringBuilder settings)
    {
        // A data source for several hosts refuses this keyword. Which host to use is decided by its role here.
        settings.Remove("Target Session Attributes");
        var whole = new NpgsqlDataSourceBuilder(settings.ConnectionString).Build();
        return new(whole, PostgresServers.Aimed(whole, _rules));
    }

    private sealed record Source(NpgsqlDataSource Whole, NpgsqlDataSource Aimed);
}
