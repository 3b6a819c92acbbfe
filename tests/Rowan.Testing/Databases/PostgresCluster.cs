using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Rowan.Testing;

/// <summary>A throwaway PostgreSQL server on loopback, made with locally installed binaries. Disposing removes it.</summary>
public sealed class PostgresCluster : IAsyncDisposable
{
    private static readonly string? Binaries = FindBinaries();

    // PostgreSQL refuses to run as root.
    private static readonly string? Owner = !Environment.IsPrivilegedProcess || OperatingSystem.IsWindows() ? null
        : File.ReadLines("/etc/passwd").Any(line => line.StartsWith("postgres:", StringComparison.Ordinal)) ? "postgres" : "nobody";

    private PostgresCluster()
    {
    }

    public static bool IsInstalled => Binaries is not null;

    /// <summary>A temporary folder that the server's account owns. The data lies in its subfolder "data".</summary>
    public string Folder { get; } = Directory.CreateTempSubdirectory("rowan-pg-").FullName;

    public int Port { get; } = FreePort();

    public string ConnectionString => $"Host=127.0.0.1;Port={Port};Username=postgres;Database=postgres";

    /// <summary>Starts a new, empty server. Settings are lines of postgresql.conf.</summary>
    public static Task<PostgresCluster> Create(params string[] settings) => Create(
        cluster => cluster.Run("initdb", "-D", "data", "-U", "postgres", "-A", "trust", "-E", "UTF8", "--no-sync",
            OperatingSystem.IsLinux() ? "--locale=C.UTF-8" : "--locale=en_US.UTF-8"),
        settings);

    /// <summary>Starts a streaming replica of this server.</summary>
    public Task<PostgresCluster> CreateReplica(params string[] settings) => Create(
        replica => replica.Run("pg_basebackup", "-D", "data", "-h", "127.0.0.1", "-p", $"{Port}", "-U", "postgres", "-R", "-c", "fast", "--no-sync"),
        settings);

    public Task Start() => Run("pg_ctl", "-D", "data", "-l", "log", "-w", "start");

    /// <summary>Stops the server as a crash would. <see cref="Start"/> brings it back on the same port.</summary>
    public Task Stop() => Run("pg_ctl", "-D", "data", "-m", "immediate", "-w", "stop");

    public Task Promote() => Run("pg_ctl", "-D", "data", "-w", "promote");

    /// <summary>How to start a program, such as a pooler, in <see cref="Folder"/> under the server's account.</summary>
    public ProcessStartInfo AsOwner(string program, params string[] arguments) =>
        new(program, arguments) { WorkingDirectory = Folder, UserName = Owner };

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    public async ValueTask DisposeAsync()
    {
        if (File.Exists(Path.Combine(Folder, "data", "postmaster.pid")))
        {
            await Stop();
        }

        Directory.Delete(Folder, recursive: true);
    }

    private static async Task<PostgresCluster> Create(Func<PostgresCluster, Task> makeData, string[] settings)
    {
        if (!IsInstalled)
        {
            throw TestRun.Missing("This needs PostgreSQL's server programs. Install PostgreSQL, or put the folder of initdb on PATH.");
        }

        var cluster = new PostgresCluster();
        try
        {
            if (Owner is not null)
            {
                await Run(new ProcessStartInfo("chown", [Owner, cluster.Folder]));
            }

            await makeData(cluster);
            await File.AppendAllLinesAsync(Path.Combine(cluster.Folder, "data", "postgresql.conf"),
                [$"port = {cluster.Port}", "listen_addresses = '127.0.0.1'", "unix_socket_directories = ''", "fsync = off", "max_connections = 300", .. settings]);
            await cluster.Start();
            return cluster;
        }
        catch
        {
            await cluster.DisposeAsync();
            throw;
        }
    }

    private Task Run(string program, params string[] arguments) => Run(AsOwner(Path.Combine(Binaries!, program), arguments));

    private static async Task Run(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        using var process = Process.Start(start)!;
        var output = Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException($"{start.FileName} {string.Join(' ', start.ArgumentList)} failed:\n{string.Concat(await output)}");
        }
    }

    /// <summary>The real folder of initdb, since a link to it need not have the other programs beside it.</summary>
    private static string? FindBinaries()
    {
        const string Debian = "/usr/lib/postgresql";
        var onPath = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var versions = Directory.Exists(Debian) ? Directory.GetDirectories(Debian) : [];
        return onPath.Concat(versions.OrderDescending(StringComparer.Ordinal).Select(version => Path.Combine(version, "bin")))
            .Select(folder => new FileInfo(Path.Combine(folder, OperatingSystem.IsWindows() ? "initdb.exe" : "initdb")))
            .Select(initdb => initdb.LinkTarget is null ? initdb : (FileInfo)initdb.ResolveLinkTarget(returnFinalTarget: true)!)
            .FirstOrDefault(initdb => initdb.Exists)?.DirectoryName;
    }
}
