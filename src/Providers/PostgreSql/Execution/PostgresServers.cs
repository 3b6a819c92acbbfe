using System.Data.Common;
using Npgsql;
using Rowan.Core.Execution;

namespace Rowan.PostgreSql.Execution;

/// <summary>What the options ask of a server's connections.</summary>
internal sealed record Rules(bool IsReadOnly, bool IsBehindPooler, bool IsPrimary = true);

/// <summary>Makes a server once all options are known.</summary>
internal delegate Server ServerFactory(Rules rules);

/// <summary>The forms in which a primary or a replica can be given.</summary>
internal static class PostgresServers
{
    public static ServerFactory From(string connectionString)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(connectionString);
        return rules => new OwnPool(connectionString, rules);
    }

    public static ServerFactory From(NpgsqlDataSource dataSource)
    {
        ArgumentNullException.ThrowIfNull(dataSource);
        return rules =>
        {
            var source = Aimed(dataSource, rules);
            return new ConnectFunction(_ => new(source.CreateConnection()), rules, NameOf(new(dataSource.ConnectionString)));
        };
    }

    public static ServerFactory From(Func<DbConnection> connect)
    {
        ArgumentNullException.ThrowIfNull(connect);
        return From(_ => new ValueTask<NpgsqlConnection>(Refusals.Require<NpgsqlConnection>(connect())));
    }

    public static ServerFactory From(Func<CancellationToken, ValueTask<NpgsqlConnection>> connect)
    {
        ArgumentNullException.ThrowIfNull(connect);
        return rules => new ConnectFunction(connect, rules, name: null);
    }

    /// <summary>Of several hosts Npgsql takes any, unless it is told which. The view that tells it leaves the data source as it was.</summary>
    public static NpgsqlDataSource Aimed(NpgsqlDataSource source, Rules rules) =>
        rules.IsPrimary && source is NpgsqlMultiHostDataSource hosts && new NpgsqlConnectionStringBuilder(source.ConnectionString).Host!.Contains(',')
            ? hosts.WithTargetSession(TargetSessionAttributes.Primary)
            : source;

    public static string NameOf(NpgsqlConnectionStringBuilder settings) =>
        settings.Host is { } host && (host.Contains(',') || host.Contains(':')) ? host : FormattableString.Invariant($"{settings.Host}:{settings.Port}");

    public static ValueTask Open(this NpgsqlConnection connection, bool async, CancellationToken cancellationToken)
    {
        if (async) return new(connection.OpenAsync(cancellationToken));

        connection.Open();
        return default;
    }

    public static ValueTask Dispose<T>(this T resource, bool async) where T : IDisposable, IAsyncDisposable
    {
        if (async) return resource.DisposeAsync();

        resource.Dispose();
        return default;
    }
}
