namespace Rowan.Benchmarks;

internal abstract class ItemColumns
{
    public int Id { get; set; }
    public int OwnerId { get; set; }
    public string Name { get; set; } = "";
    public string? Note { get; set; }
    public int Quantity { get; set; }
    public decimal Price { get; set; }
    public bool Active { get; set; }
    public DateTime Created { get; set; }
}

internal sealed class Item : ItemColumns;

/// <summary>The same columns in a table of their own, which the insert job fills.</summary>
internal sealed class Arrival : ItemColumns;

internal sealed class Owner
{
    public int Id { get; set; }
    public string Name { get; set; } = "";
    public List<Item> Items { get; set; } = [];
}

internal sealed class OwnedItem
{
    public int Id { get; set; }
    public string Name { get; set; } = "";
    public string OwnerName { get; set; } = "";
}
