namespace Rowan.Services.Tests.Libraries;

/// <summary>System.Linq is in scope here, so that this file compiles only while no operator is ambiguous with those of AsyncEnumerable.</summary>
public sealed class AsyncOperatorTests
{
    [Theory, Engines]
    public async Task The_async_operators_give_the_same_on_a_database_and_on_a_list(Engine engine)
    {
        var db = await Shop.Open(engine);

        Assert.Equal("8 8 Ann 326 True 77 Bob 4 2", await Summarise(ShopData.Authors.AsQueryable()));
        Assert.Equal("8 8 Ann 326 True 77 Bob 4 2", await Summarise(db.Set<Author>()));
    }

    private static async Task<string> Summarise(IQueryable<Author> authors) => string.Join(
        ' ',
        (await authors.ToListAsync()).Count,
        (await authors.OrderBy(a => a.Id).ToArrayAsync()).Length,
        (await authors.OrderBy(a => a.Id).FirstAsync()).Name,
        await authors.SumAsync(a => a.Age),
        await authors.AnyAsync(a => a.Active),
        await authors.MaxAsync(a => a.Age),
        (await authors.ToDictionaryAsync(a => a.Id))[2].Name,
        await authors.CountAsync(a => a.Id > 4),
        (await authors.AsAsyncEnumerable().Where(a => a.Age == 28).ToListAsync()).Count);
}
