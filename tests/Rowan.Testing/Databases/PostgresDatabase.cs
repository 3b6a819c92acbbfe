using System.Collections.Concurrent;
using System.Data.Common;
using Npgsql;

namespace Rowan.Testing;

/// <summary>A database on the tests' server. Emptying one costs far less than making one, so tests take turns with a few.</summary>
internal sealed class PostgresDatabase : EmptyDatabase
{
    private const string Wipe = """
        select pg_terminate_backend(pid) from pg_stat_activity
        where datname = current_database() and pid <> pg_backend_pid() and backend_type = 'client backend';
        do $$ declare name text; begin
          for name in select nspname from pg_namespace where nspname !~ '^pg_' and nspname <> 'information_schema' loop
            execute format('drop schema if exists %I cascade', name);
          end loop;
          execute format('alter database %I reset all', current_database());
        end $$;
        create schema public;
        grant usage on schema public to public;
        """;

    private static readonly ConcurrentBag<Slot> Idle = [];
    private readonly Slot _slot;

    private PostgresDatabase(Slot slot)
    {
        _slot = slot;

        // A name of its own keeps this lease out of the driver's pools of earlier ones.
        ConnectionString = new NpgsqlConnectionStringBuilder(slot.Server) { Database = slot.Name, ApplicationName = $"test_{Guid.NewGuid():N}" }.ToString();
    }

    public override string ConnectionString { get; }

    public static async Task<PostgresDatabase> Lease()
    {
        if (!Idle.TryTake(out var slot))
        {
            slot = new Slot(await PostgresServer.ConnectionString(), $"rowan_test_{Guid.NewGuid():N}");

            // Under "C" text sorts as it does on SQLite, whatever the server's locale. A server that defaults to ICU would ignore it.
            var provider = await PostgresServer.Version() >= 15 ? "locale_provider libc" : "";
            await slot.OnServer($"create database {slot.Name} template template0 encoding 'UTF8' lc_collate 'C' {provider}");
            TestRun.Own(slot);
        }

        return new PostgresDatabase(slot);
    }

    public override async ValueTask DisposeAsync()
    {
        await Execute(Wipe);
        await using var pooled = new NpgsqlConnection(ConnectionString);
        NpgsqlConnection.ClearPool(pooled);
        Idle.Add(_slot);
    }

    protected override DbConnection NewConnection() => new NpgsqlConnection(ConnectionString);

    private sealed record Slot(string Server, string Name) : IAsyncDisposable
    {
        public async Task OnServer(string sql)
        {
            await using var connection = new NpgsqlConnection($"{Server};Pooling=false");
            await connection.OpenAsync();
            await using var command = new NpgsqlCommand(sql, connection);
            await command.ExecuteNonQueryAsync();
        }

        public async ValueTask DisposeAsync() => await OnServer($"drop database {Name} with (force)");
    }
}
