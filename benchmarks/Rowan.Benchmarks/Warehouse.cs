using Rowan.Benchmarks.Peers;
using Rowan.Testing;

namespace Rowan.Benchmarks;

/// <summary>One engine's database, filled, with every peer opened on it.</summary>
internal sealed class Warehouse : IDisposable
{
    public const int ItemsPerOwner = 100;

    private readonly Dictionary<string, Peer> _peers = [];

    public Warehouse(Target target, int rows)
    {
        Target = target;
        var columns = $"""
            id integer primary key, owner_id integer not null, name text not null, note text, quantity integer not null,
            price {target.Engine.Pick("text", "numeric(10, 2)")} not null, active boolean not null, created timestamp not null
            """;
        Driver.Execute($"""
            {target.Engine.Pick("pragma journal_mode = wal;", "")}
            create table owner (id integer primary key, name text not null);
            insert into owner with recursive n (i) as (select 1 union all select i + 1 from n where i < {rows / ItemsPerOwner}) select i, 'Owner ' || i from n;
            create table item ({columns}, foreign key (owner_id) references owner (id));
            create table arrival ({columns});
            """);
        Driver.Insert(Arrivals(rows));
        Driver.Execute("insert into item select * from arrival; create index item_by_owner on item (owner_id, name)");
        ClearArrivals();
        Driver.Execute(target.Engine.Pick("analyze", "vacuum analyze"));
    }

    public Target Target { get; }

    /// <summary>The hand-written peer, which also prepares the tables and reads back what the others wrote.</summary>
    public HandWritten Driver => (HandWritten)Peer(PeerList.Baseline);

    public static List<Arrival> Arrivals(int count) =>
    [
        .. Enumerable.Range(1, count).Select(id => new Arrival
        {
            Id = id,
            OwnerId = (id % (count / ItemsPerOwner)) + 1,
            Name = $"Item {id * 7919L % 1_000_003:D7}",
            Note = id % 4 == 0 ? null : $"Kept on shelf {id % 977} of the north hall",
            Quantity = id % 50,
            Price = ((id % 20_000) + 1) / 100m,
            Active = id % 7 != 0,
            Created = new DateTime(2020, 1, 1).AddSeconds(id * 601),
        }),
    ];

    public Peer Peer(string name) => _peers.GetValueOrDefault(name) ?? (_peers[name] = PeerList.Open(name, Target));

    public void ClearArrivals() => Driver.Execute(Target.Engine.Pick("delete from arrival", "truncate arrival"));

    public void Dispose()
    {
        foreach (var peer in _peers.Values.OfType<IDisposable>())
        {
            peer.Dispose();
        }
    }
}
