using System.Data.Common;
using System.Runtime.CompilerServices;
using Microsoft.Data.Sqlite;
using Npgsql;
using Rowan.Core.Execution;
using Rowan.Core.Sql;

namespace Rowan.Tests.Core.Execution;

/// <summary>Sends SQL straight through a context's session, as the query and write layers do.</summary>
internal static class Statements
{
    public const string Items = "create table item (id bigint primary key); insert into item values (1), (2), (3);";
    public const string Ids = "select id from item order by id";

    /// <summary>1 to <paramref name="count"/>, made as they are read.</summary>
    public static string Series(long count) => $"with recursive s(n) as (select cast(1 as bigint) union all select n + 1 from s where n < {count}) select n from s";

    public static Task<long> Write(this DataContext db, string sql, CancellationToken token = default) =>
        db.Session.Execute(new(sql, [], CommandTraits.Writes), async: true, token).AsTask();

    public static Task<long> Add(this DataContext db, long id) => db.Write($"insert into item values ({id})");

    public static async Task<long> Number(this DataContext db, string sql, CommandTraits traits = default, CancellationToken token = default) =>
        Assert.Single(await db.Numbers(sql, traits, token));

    public static async Task<List<long>> Numbers(this DataContext db, string sql, CommandTraits traits = default, CancellationToken token = default)
    {
        var numbers = new List<long>();
        await foreach (var number in db.Read(sql, traits, db.Get<long>, async: true, token))
        {
            numbers.Add(number);
        }

        return numbers;
    }

    public static IAsyncEnumerable<long> Stream(this DataContext db, string sql, bool async = true, CancellationToken token = default) =>
        db.Read(sql, CommandTraits.Streams, db.Get<long>, async, token);

    public static async IAsyncEnumerable<T> Read<T>(
        this DataContext db, string sql, CommandTraits traits, Func<Row, T> read, bool async = true, [EnumeratorCancellation] CancellationToken token = default)
    {
        var rows = await db.Session.Query(new(sql, [], traits), async, token);
        var batch = new Queue<T>();
        try
        {
            while (await rows.Next(async))
            {
                batch.Enqueue(read(rows.Current));
                if (traits.HasFlag(CommandTraits.Streams) && await rows.Pause(async))
                {
                    while (batch.TryDequeue(out var item))
                    {
                        yield return item;
                    }
                }
            }
        }
        finally
        {
            await rows.Close(async);
        }

        foreach (var item in batch)
        {
            yield return item;
        }
    }

    public static T Get<T>(this DataContext db, Row row) => db.Get<T>(row, 0);

    public static T Get<T>(this DataContext db, Row row, int ordinal) => ((StoreType<T>)db.Database.Backend.Driver.Dialect.TypeOf<T>().Store).Read(row, ordinal);

    /// <summary>An open connection that Rowan did not make.</summary>
    public static DbConnection Connect(Engine engine, string connectionString)
    {
        DbConnection connection = engine == Engine.Sqlite ? new SqliteConnection(connectionString) : new NpgsqlConnection(connectionString);
        connection.Open();
        return connection;
    }

    public static RowanDatabase On(DbConnection connection, Action<RowanOptions>? configure = null) => RowanDatabase.Create(o =>
    {
        _ = connection is SqliteConnection sqlite ? o.UseSqlite(sqlite) : o.UsePostgreSql((NpgsqlConnection)connection);
        configure?.Invoke(o);
    });

    public static object? Scalar(this DbConnection connection, string sql)
    {
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        return command.ExecuteScalar();
    }
}
