using System.Data.Common;

namespace Rowan.Testing;

/// <summary>A fresh database of one test's own, with Rowan opened on it.</summary>
public sealed class TestDatabase : IAsyncDisposable
{
    private readonly EmptyDatabase _database;
    private readonly List<RowanDatabase> _opened = [];
    private readonly Lazy<RowanDatabase> _db;

    private TestDatabase(Engine engine, EmptyDatabase database, Action<RowanOptions>? configure)
    {
        Engine = engine;
        _database = database;
        _db = new(() => Open(configure));
    }

    public Engine Engine { get; }

    public RowanDatabase Db => _db.Value;

    public string ConnectionString => _database.ConnectionString;

    /// <summary>The SQL that Rowan has sent so far, through <see cref="Db"/> or anything from <see cref="Open"/>.</summary>
    public List<string> Statements { get; } = [];

    /// <summary>Runs the script through the driver alone. Skips the test where there is no PostgreSQL.</summary>
    public static async Task<TestDatabase> Create(Engine engine, string ddl = "", Action<RowanOptions>? configure = null)
    {
        var database = await EmptyDatabase.Create(engine);
        try
        {
            await database.Execute(ddl.Length > 0 ? ddl : "select 1");
            return new TestDatabase(engine, database, configure);
        }
        catch
        {
            await database.DisposeAsync();
            throw;
        }
    }

    /// <summary>Opens Rowan on the database once more, with only these options. It is disposed with the store.</summary>
    public RowanDatabase Open(Action<RowanOptions>? configure = null)
    {
        var another = RowanDatabase.Create(options =>
        {
            _ = Engine == Engine.Sqlite ? options.UseSqlite(ConnectionString) : options.UsePostgreSql(ConnectionString);
            options.OnStatement(statement => Record(statement.Sql));
            configure?.Invoke(options);
        });
        lock (_opened)
        {
            _opened.Add(another);
        }

        return another;
    }

    /// <inheritdoc cref="EmptyDatabase.Connect"/>
    public Task<DbConnection> Connect() => _database.Connect();

    /// <summary>Runs a script behind Rowan's back.</summary>
    public Task Execute(string script) => _database.Execute(script);

    /// <summary>The first value of a query, as the driver reads it; null for NULL or no row.</summary>
    public async Task<object?> Scalar(string sql)
    {
        await using var connection = await Connect();
        await using var command = connection.CreateCommand();
        command.CommandText = sql;
        return await command.ExecuteScalarAsync() is { } value and not DBNull ? value : null;
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var each in _opened)
        {
            await each.DisposeAsync();
        }

        await _database.DisposeAsync();
    }

    /// <summary>Adds to <see cref="Statements"/>, from any thread.</summary>
    public void Record(string sql)
    {
        lock (Statements)
        {
            Statements.Add(sql);
        }
    }
}
