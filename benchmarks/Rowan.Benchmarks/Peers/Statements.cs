namespace Rowan.Benchmarks.Peers;

/// <summary>The SQL of the two peers that do not write their own.</summary>
internal static class Statements
{
    public const string Columns = "id, owner_id, name, note, quantity, price, active, created";
    public const string All = $"select {Columns} from item";
    public const string ByKey = $"{All} where id = @id";
    public const string Page = $"{All} where owner_id = @owner and active order by name limit 20";
    public const string Range = $"{All} where id between @first and @last";
    public const string Insert = $"insert into arrival ({Columns}) values (@Id, @OwnerId, @Name, @Note, @Quantity, @Price, @Active, @Created)";
    public const string Restock = "update item set quantity = @Quantity where id = @Id";

    public const string Join = """
        select i.id, i.name, o.name as owner_name from item i join owner o on o.id = i.owner_id
        where i.id between @first and @last order by i.id
        """;

    public const string OwnersWithItems = """
        select o.id, o.name, i.id, i.owner_id, i.name, i.note, i.quantity, i.price, i.active, i.created
        from owner o left join item i on i.owner_id = o.id where o.id between @first and @last order by o.id
        """;
}
