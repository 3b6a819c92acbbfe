namespace Rowan.Core.Execution;

/// <summary>What a statement or transaction holds while it runs.</summary>
/// <param name="Lease">Its connection.</param>
/// <param name="Server">Where the lease came from; null if it belongs to an open transaction, which will release it.</param>
/// <param name="Turn">The gate that it entered, if the server is a single connection.</param>
internal readonly record struct Claim(Lease Lease, Server? Server = null, Gate? Turn = null)
{
    public static async ValueTask<Claim> On(Server server, bool async, CancellationToken cancellationToken)
    {
        var turn = server.Turns is { } turns ? await turns.Enter(async, cancellationToken).ConfigureAwait(false) : null;
        try
        {
            return new(await server.Lease(async, cancellationToken).ConfigureAwait(false), server, turn);
        }
        catch
        {
            turn?.Exit();
            throw;
        }
    }

    public async ValueTask End(bool async)
    {
        if (Server is not null)
        {
            await Lease.Release(async).ConfigureAwait(false);
        }

        Turn?.Exit();
    }
}
