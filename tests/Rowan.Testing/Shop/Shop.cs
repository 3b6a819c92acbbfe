using System.Linq.Expressions;

namespace Rowan.Testing;

/// <summary>The shop's tables, in a database or in memory. Each check runs one query over both and compares the answers.</summary>
public sealed class Shop
{
    private static readonly Twins<Shop> Twins = new(
        (engine, configure) => ShopTables.Create(engine, configure),
        db => new Shop(db),
        _ => Task.FromResult(new Shop(null)));

    private readonly DataContext? _db;

    private Shop(DataContext? db) => _db = db;

    public IQueryable<Author> Authors => Table(ShopData.Authors);

    public IQueryable<Profile> Profiles => Table(ShopData.Profiles);

    public IQueryable<Book> Books => Table(ShopData.Books);

    public IQueryable<Review> Reviews => Table(ShopData.Reviews);

    public IQueryable<Tag> Tags => Table(ShopData.Tags);

    public IQueryable<BookTag> BookTags => Table(ShopData.BookTags);

    public IQueryable<Edition> Editions => Table(ShopData.Editions);

    public IQueryable<Sale> Sales => Table(ShopData.Sales);

    public IQueryable<Sample> Samples => Table(ShopData.Samples);

    /// <summary>The database that all tests share: never write to it or dispose it. <see cref="ShopTables.Create"/> makes a private one.</summary>
    public static Task<RowanDatabase> Open(Engine engine) => Twins.Open(engine);

    /// <summary>The same rows, in any order, nested collections too.</summary>
    public static Task Check<T>(Engine engine, Func<Shop, IQueryable<T>> query) => Twins.CheckRows(engine, query, ordered: false);

    /// <summary>The same rows in the same order, nested collections too.</summary>
    public static Task CheckOrdered<T>(Engine engine, Func<Shop, IQueryable<T>> query) => Twins.CheckRows(engine, query, ordered: true);

    /// <summary>The same result from a terminal such as Count or First, and from its async twin.</summary>
    public static Task CheckValue<T>(Engine engine, Expression<Func<Shop, T>> query) => Twins.CheckValue(engine, query);

    private IQueryable<T> Table<T>(IReadOnlyList<T> rows) where T : class =>
        _db is null ? MemoryQuery.Over(rows) : _db.Set<T>();
}
