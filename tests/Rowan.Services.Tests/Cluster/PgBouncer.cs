using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Rowan.Services.Tests.Cluster;

/// <summary>A real PgBouncer in transaction mode, in front of a server.</summary>
internal sealed class PgBouncer(Process process, int port) : IAsyncDisposable
{
    public string ConnectionString => $"Host=127.0.0.1;Port={port};Username=postgres;Database=postgres";

    public static async Task<PgBouncer> Start(PostgresCluster server, int serverConnections)
    {
        var program = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Append("/usr/sbin")
            .Select(folder => Path.Combine(folder, "pgbouncer")).FirstOrDefault(File.Exists)
            ?? throw TestRun.Missing("This needs PgBouncer. Install it, or put its folder on PATH.");
        var port = PostgresCluster.FreePort();
        await File.WriteAllTextAsync(Path.Combine(server.Folder, $"{port}.ini"), $"""
            [databases]
            postgres = host=127.0.0.1 port={server.Port} user=postgres
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {port}
            unix_socket_dir =
            auth_type = any
            pool_mode = transaction
            default_pool_size = {serverConnections}
            server_round_robin = 1
            """);
        var bouncer = new PgBouncer(Process.Start(server.AsOwner(program, "--quiet", $"{port}.ini"))!, port);
        await Servers.Until(bouncer.Listens);
        return bouncer;
    }

    public async ValueTask DisposeAsync()
    {
        process.Kill();
        await process.WaitForExitAsync();
        process.Dispose();
    }

    private async Task<bool> Listens()
    {
        Assert.False(process.HasExited, "PgBouncer has stopped.");
        try
        {
            using var client = new TcpClient();
            await client.ConnectAsync(IPAddress.Loopback, port);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
