using System.Data.Common;
using Bookshop;
using Microsoft.Data.Sqlite;
using Npgsql;
using Rowan;

const string Usage = "Usage: dotnet run --project samples/Bookshop [-- \"Host=…;Username=…;Database=…\"]";

try
{
    switch (args)
    {
        case []:
            await OnSqlite();
            return 0;
        case [var connectionString] when Parse(connectionString) is { } server:
            await OnPostgreSql(server);
            return 0;
        default:
            Console.Error.WriteLine(Usage);
            return 2;
    }
}
catch (Exception error) when (error is DbException or System.Net.Sockets.SocketException)
{
    Console.Error.WriteLine($"{error.Message}\n{Usage}");
    return 1;
}

static async Task OnSqlite()
{
    var folder = Directory.CreateTempSubdirectory("bookshop-");
    try
    {
        var file = new SqliteConnectionStringBuilder { DataSource = Path.Combine(folder.FullName, "shop.db") };
        await using var db = RowanDatabase.Create(o => o.UseSqlite(file.ConnectionString).UseModel(Mapping.Configure));
        await Stock.Create(db, "integer primary key");
        await Tour.Run(db);
        await Restock.Run(db);
    }
    finally
    {
        folder.Delete(recursive: true);
    }
}

static async Task OnPostgreSql(NpgsqlConnectionStringBuilder server)
{
    var schema = server.SearchPath = $"bookshop_{Guid.NewGuid():N}";
    await using var db = RowanDatabase.Create(o => o.UsePostgreSql(server.ConnectionString).UseModel(Mapping.Configure));
    await db.ExecuteScriptAsync($"create schema {schema}");
    try
    {
        await Stock.Create(db, "integer generated always as identity primary key");
        await Tour.Run(db);
        await Restock.Run(db);
    }
    finally
    {
        await db.ExecuteScriptAsync($"drop schema {schema} cascade");
    }
}

static NpgsqlConnectionStringBuilder? Parse(string connectionString)
{
    try
    {
        return new NpgsqlConnectionStringBuilder(connectionString) is { Host: not null } server ? server : null;
    }
    catch (ArgumentException)
    {
        return null;
    }
}
