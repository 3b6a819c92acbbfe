using System.Data.Common;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace Rowan.Benchmarks.Peers;

/// <summary>The jobs, as one library's docs advise doing them for speed. Each call leases a connection and returns it.</summary>
internal abstract class Peer
{
    public const int PageSize = 20;

    public abstract Item? ByKey(int id);

    public abstract Task<Item?> ByKeyAsync(int id);

    /// <summary>The first active items of one owner, by name.</summary>
    public abstract List<Item> Page(int owner);

    public abstract IEnumerable<Item> Stream();

    /// <summary>All rows or none.</summary>
    public abstract void Insert(List<Arrival> rows);

    /// <summary>The items in a range of keys, by key, each with its owner's name.</summary>
    public abstract List<OwnedItem> Join(int first, int last);

    /// <summary>The owners in a range of keys with their items, in any order.</summary>
    public abstract List<Owner> OwnersWithItems(int first, int last);

    /// <summary>Loads the items in a range of keys, changes each, and saves them atomically.</summary>
    public abstract void Restock(int first, int last, int quantity);
}

internal sealed record Target(Engine Engine, string ConnectionString)
{
    /// <summary>With the settings that Npgsql advises for speed. Rowan gets the plain string, and so its defaults.</summary>
    public string Tuned { get; init; } = Engine == Engine.Sqlite ? ConnectionString : $"{ConnectionString};Max Auto Prepare=50;No Reset On Close=true";

    /// <summary>With auto-prepare alone, so that Npgsql resets each returned connection, as it does by default.</summary>
    public Target Resetting => this with { Tuned = $"{ConnectionString};Max Auto Prepare=50" };

    /// <summary>Leases a connection from the driver's pool.</summary>
    public DbConnection Open()
    {
        var connection = New();
        connection.Open();
        return connection;
    }

    public DbConnection New() => Engine == Engine.Sqlite ? new SqliteConnection(Tuned) : new NpgsqlConnection(Tuned);
}

internal static class PeerList
{
    public const string Baseline = "Hand-written";
    public const string WithTree = "Hand-written + tree";
    public const string Plain = "Rowan";
    public const string Compiled = "Rowan Compile";
    public const string Find = "Rowan Find";

    public const string Resetting = "Dapper, resetting";
    public static readonly string[] All = [Baseline, WithTree, Plain, Compiled, Find, "Dapper", Resetting, "linq2db", "EF Core"];

    public static readonly string[] ForEveryJob = [Baseline, Plain, "Dapper", "linq2db", "EF Core"];

    // By name, so that a process that is timed from its start loads only the library that it uses.
    public static Peer Open(string name, Target target) => (Peer)Activator.CreateInstance(Type.GetType("Rowan.Benchmarks.Peers." + name switch
    {
        Baseline => nameof(HandWritten),
        WithTree => nameof(TreeBuilder),
        Plain => nameof(RowanPeer),
        Compiled => nameof(RowanCompiled),
        Find => nameof(RowanFind),
        "Dapper" or Resetting => nameof(DapperPeer),
        "linq2db" => nameof(Linq2DbPeer),
        _ => nameof(EfCorePeer),
    })!, name == Resetting ? target.Resetting : target)!;
}
