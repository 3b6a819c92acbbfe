namespace WebApi;

internal sealed class Product
{
    public long Id { get; set; }

    public required string Name { get; set; }

    public required string Category { get; set; }

    public decimal Price { get; set; }
}

/// <summary>The body of a POST.</summary>
internal sealed record NewProduct(string? Name, string? Category, decimal? Price);

/// <summary>The filters of the query string. Only those that were given reach the SQL.</summary>
internal sealed record ProductFilter(string? Name, string? Category, decimal? MinPrice, decimal? MaxPrice)
{
    public IQueryable<Product> Apply(IQueryable<Product> products)
    {
        products = Name is null ? products : products.Where(p => p.Name.Contains(Name));
        products = Category is null ? products : products.Where(p => p.Category == Category);
        products = MinPrice is null ? products : products.Where(p => p.Price >= MinPrice);
        return MaxPrice is null ? products : products.Where(p => p.Price <= MaxPrice);
    }
}
