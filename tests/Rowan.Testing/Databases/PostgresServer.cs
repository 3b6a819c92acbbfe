using DotNet.Testcontainers.Builders;
using Npgsql;
using Testcontainers.PostgreSql;

namespace Rowan.Testing;

/// <summary>The one PostgreSQL server of a test run, found or started on first need.</summary>
public static class PostgresServer
{
    private static readonly Lazy<Task<string?>> Found = new(Find);

    /// <summary>A connection string whose user may create databases. Skips the test where no server can be had.</summary>
    public static async Task<string> ConnectionString() => await Found.Value ?? throw TestRun.Missing(
        "No PostgreSQL for the tests. Set ROWAN_TEST_POSTGRES to a connection string, start Docker, or install PostgreSQL.");

    /// <summary>The server's major version, for a test of what older ones lack.</summary>
    public static async Task<int> Version()
    {
        await using var connection = new NpgsqlConnection($"{await ConnectionString()};Pooling=false");
        await connection.OpenAsync();
        return connection.PostgreSqlVersion.Major;
    }

    private static async Task<string?> Find()
    {
        if (Environment.GetEnvironmentVariable("ROWAN_TEST_POSTGRES") is { Length: > 0 } given)
        {
            return given;
        }

        return await StartContainer() ?? (PostgresCluster.IsInstalled ? TestRun.Own(await PostgresCluster.Create()).ConnectionString : null);
    }

    private static async Task<string?> StartContainer()
    {
        if (!HasDockerEndpoint())
        {
            return null;
        }

        try
        {
            var container = TestRun.Own(new PostgreSqlBuilder("postgres:17").WithCommand("-c", "max_connections=300").Build());
            await container.StartAsync();
            return container.GetConnectionString();
        }
        catch (DockerUnavailableException)
        {
            return null;
        }
    }

    private static bool HasDockerEndpoint() => Environment.GetEnvironmentVariable("DOCKER_HOST") is { Length: > 0 } || new[]
    {
        "/var/run/docker.sock",
        $"{Environment.GetEnvironmentVariable("XDG_RUNTIME_DIR")}/docker.sock",
        $"{Environment.GetFolderPath(Environment.SpecialFolder.UserProfile)}/.docker/run/docker.sock",
        @"\\.\pipe\docker_engine",
    }.Any(File.Exists);
}
