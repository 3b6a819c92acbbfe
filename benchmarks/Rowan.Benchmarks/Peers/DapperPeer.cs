using Dapper;

namespace Rowan.Benchmarks.Peers;

internal sealed class DapperPeer : Peer
{
    private readonly Target _target;

    public DapperPeer(Target target)
    {
        _target = target;
        DefaultTypeMap.MatchNamesWithUnderscores = true;
    }

    public override Item? ByKey(int id)
    {
        using var connection = _target.Open();
        return connection.QueryFirstOrDefault<Item>(Statements.ByKey, new { id });
    }

    public override async Task<Item?> ByKeyAsync(int id)
    {
        await using var connection = _target.New();
        await connection.OpenAsync();
        return await connection.QueryFirstOrDefaultAsync<Item>(Statements.ByKey, new { id });
    }

    public override List<Item> Page(int owner)
    {
        using var connection = _target.Open();
        return connection.Query<Item>(Statements.Page, new { owner }).AsList();
    }

    public override IEnumerable<Item> Stream()
    {
        using var connection = _target.Open();
        foreach (var item in connection.Query<Item>(Statements.All, buffered: false))
        {
            yield return item;
        }
    }

    public override void Insert(List<Arrival> rows)
    {
        using var connection = _target.Open();
        using var transaction = connection.BeginTransaction();
        connection.Execute(Statements.Insert, rows, transaction);
        transaction.Commit();
    }

    public override List<OwnedItem> Join(int first, int last)
    {
        using var connection = _target.Open();
        return connection.Query<OwnedItem>(Statements.Join, new { first, last }).AsList();
    }

    public override List<Owner> OwnersWithItems(int first, int last)
    {
        using var connection = _target.Open();
        List<Owner> owners = [];
        connection.Query<Owner, Item?, Owner>(Statements.OwnersWithItems, Gather, new { first, last });
        return owners;

        Owner Gather(Owner owner, Item? item)
        {
            if (owners.Count == 0 || owners[^1].Id != owner.Id)
            {
                owners.Add(owner);
            }

            if (item is not null)
            {
                owners[^1].Items.Add(item);
            }

            return owner;
        }
    }

    public override void Restock(int first, int last, int quantity)
    {
        using var connection = _target.Open();
        var items = connection.Query<Item>(Statements.Range, new { first, last }).AsList();
        items.ForEach(item => item.Quantity = quantity);
        using var transaction = connection.BeginTransaction();
        connection.Execute(Statements.Restock, items, transaction);
        transaction.Commit();
    }
}
