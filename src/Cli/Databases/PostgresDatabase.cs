using System.Collections;
using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using Npgsql;
using NpgsqlTypes;
using Rowan.Core.Execution;
using Rowan.Core.Schema;
using Rowan.PostgreSql.Catalog;

namespace Rowan.Cli.Databases;

/// <summary>A PostgreSQL database.</summary>
internal sealed class PostgresDatabase(NpgsqlConnectionStringBuilder settings) : Database
{
    public override bool ChoosesSchemas => !string.IsNullOrEmpty(settings.SearchPath);

    public override IReadOnlyList<CatalogTable> ReadTables()
    {
        settings.Host ??= Environment.GetEnvironmentVariable("PGHOST") ?? "localhost";
        try
        {
            using var source = NpgsqlDataSource.Create(settings);
            using var connection = source.OpenConnection();
            return PostgresCatalog.Instance.ReadAll(connection, async: false, default).Now();
        }
        catch (Exception fault) when (fault is NpgsqlException or SocketException or TimeoutException or ArgumentException or NotSupportedException)
        {
            var reason = fault is PostgresException refusal ? refusal.MessageText : fault.GetBaseException().Message;
            var server = settings.Host.Contains(':') || settings.Host.Contains(',') ? settings.Host : $"{settings.Host}:{settings.Port}";
            throw new ToolException($"Cannot connect to PostgreSQL at {server}: {reason.TrimEnd('.')}.");
        }
    }

    public override Type? ClrTypeOf(CatalogType type) => type.Name switch
    {
        "bool" => typeof(bool),
        "int2" => typeof(short),
        "int4" => typeof(int),
        "int8" => typeof(long),
        "oid" => typeof(uint),
        "float4" => typeof(float),
        "float8" => typeof(double),
        "numeric" or "money" => typeof(decimal),
        "text" or "varchar" or "bpchar" or "char" or "name" or "citext" or "json" or "jsonb" or "xml" or "timetz" => typeof(string),
        "bytea" => typeof(byte[]),
        "uuid" => typeof(Guid),
        "date" => typeof(DateOnly),
        "time" => typeof(TimeOnly),
        "timestamp" or "timestamptz" => typeof(DateTime),
        "interval" => typeof(TimeSpan),
        "inet" => typeof(IPAddress),
        "cidr" => typeof(IPNetwork),
        "macaddr" or "macaddr8" => typeof(PhysicalAddress),
        "bit" or "varbit" => typeof(BitArray),
        "int4range" => typeof(NpgsqlRange<int>),
        "int8range" => typeof(NpgsqlRange<long>),
        "numrange" => typeof(NpgsqlRange<decimal>),
        "daterange" => typeof(NpgsqlRange<DateOnly>),
        "tsrange" or "tstzrange" => typeof(NpgsqlRange<DateTime>),
        _ => null,
    };
}
