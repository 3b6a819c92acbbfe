using Rowan;

namespace Bookshop;

internal static class Stock
{
    /// <summary>Creates the tables and fills them. Engines differ only in how they declare a generated key.</summary>
    public static async Task Create(RowanDatabase db, string generatedKey)
    {
        await db.ExecuteScriptAsync($"""
            create table author (id {generatedKey}, name text not null, country text);
            create table book (
                id {generatedKey},
                author_id integer not null references author (id),
                title text not null,
                year integer not null,
                price numeric(8, 2) not null,
                genre text not null);
            """);

        var ines = await db.InsertAsync(new Author { Name = "Ines Marlow", Country = "Portugal" });
        var tor = await db.InsertAsync(new Author { Name = "Tor Hallberg", Country = "Norway" });
        var wren = await db.InsertAsync(new Author { Name = "Wren Okafor" });
        await db.InsertManyAsync(
        [
            Book(ines, "The Salt Ledger", 2016, 11.50m, Genre.Crime),
            Book(ines, "Low Tide", 2022, 14.25m, Genre.Crime),
            Book(tor, "Nine Winters", 2019, 8.75m, Genre.Poetry),
            Book(tor, "How Ice Moves", 2023, 24.99m, Genre.Science),
            Book(wren, "Small Hours", 2021, 9.99m, Genre.Poetry),
            Book(wren, "A Year of Moss", 2019, 18.40m, Genre.Science),
        ]);
    }

    private static Book Book(Author author, string title, int year, decimal price, Genre genre) =>
        new() { AuthorId = author.Id, Title = title, Year = year, Price = price, Genre = genre };
}
