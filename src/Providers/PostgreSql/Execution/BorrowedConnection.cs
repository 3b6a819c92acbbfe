using System.Data;
using System.Data.Common;
using Npgsql;
using Rowan.Core.Execution;

namespace Rowan.PostgreSql.Execution;

/// <summary>A connection of the caller's. It is never reset or closed.</summary>
internal sealed class BorrowedConnection(NpgsqlConnection connection, Rules rules) : Server
{
    private PostgresLease? _lease;

    public override string Name => PostgresServers.NameOf(new(connection.ConnectionString));

    public override Gate Turns { get; } = Gate.ForConnection();

    public override async ValueTask<Lease> Lease(bool async, CancellationToken cancellationToken)
    {
        // Only the first time: opening it again after a break would carry on outside the caller's transaction.
        if (_lease is null && connection.State == ConnectionState.Closed)
        {
            await connection.Open(async, cancellationToken).ConfigureAwait(false);
        }

        _lease ??= new(connection, rules, this);
        await _lease.Sender.MakeFree(async).ConfigureAwait(false);
        return _lease;
    }

    public override ValueTask<DbConnection> OpenConnection(bool async, CancellationToken cancellationToken) =>
        new ConnectFunction(_ => new((NpgsqlConnection)((ICloneable)connection).Clone()), rules, Name).OpenConnection(async, cancellationToken);

    public override ValueTask Dispose(bool async) => _lease?.Sender.MakeFree(async) ?? default;
}
