using System.Data;
using System.Data.Common;
using Npgsql;
using Rowan.Core.Execution;

namespace Rowan.PostgreSql.Execution;

/// <summary>Connections from the user's function or data source, whose settings decide on preparing and resetting.</summary>
internal sealed class ConnectFunction(Func<CancellationToken, ValueTask<NpgsqlConnection>> connect, Rules rules, string? name) : Server
{
    public override string Name => name ?? "PostgreSQL";

    public override async ValueTask<Lease> Lease(bool async, CancellationToken cancellationToken) =>
        new PostgresLease(await Open(async, cancellationToken).ConfigureAwait(false), rules, this);

    public override async ValueTask<DbConnection> OpenConnection(bool async, CancellationToken cancellationToken) =>
        await Open(async, cancellationToken).ConfigureAwait(false);

    public override ValueTask Dispose(bool async) => default;

    private async ValueTask<NpgsqlConnection> Open(bool async, CancellationToken cancellationToken)
    {
        var connection = Refusals.Require<NpgsqlConnection>(async ? await connect(cancellationToken).ConfigureAwait(false) : connect(cancellationToken).Now());
        try
        {
            name ??= PostgresServers.NameOf(new(connection.ConnectionString));
            if (connection.State != ConnectionState.Open)
            {
                await connection.Open(async, cancellationToken).ConfigureAwait(false);
            }

            return connection;
        }
        catch
        {
            await connection.Dispose(async).ConfigureAwait(false);
            throw;
        }
    }
}
