using Rowan;

namespace Bookshop;

/// <summary>Writes: a set of rows, a unit of work, and the guards around them.</summary>
internal static class Restock
{
    public static async Task Run(RowanDatabase db)
    {
        var poetry = db.Set<Book>().Where(b => b.Genre == Genre.Poetry);
        Console.WriteLine("\n== A write to the rows of a query, previewed and then run\n");
        Console.WriteLine(db.Preview(_ => poetry.ExecuteUpdate(RaisePrice)).Single().Sql);
        Console.WriteLine($"\n  {await poetry.ExecuteUpdateAsync(RaisePrice)} prices raised");

        Console.WriteLine("\n== A unit of work in a transaction\n");
        var debut = new Book { AuthorId = 0, Author = new() { Name = "Ada Quill" }, Title = "First Light", Year = 2025, Price = 16m, Genre = Genre.Poetry };
        await db.TransactionAsync(async work =>
        {
            work.Remove(await work.Set<Book>().OrderBy(b => b.Year).FirstAsync());
            work.Add(debut);
        });
        Console.WriteLine($"  {debut.Title} is book {debut.Id}, by the new author {debut.AuthorId}");

        Console.WriteLine("\n== A delete with no filter\n");
        try
        {
            await db.Set<Book>().ExecuteDeleteAsync();
        }
        catch (UnfilteredWriteException refusal)
        {
            Console.WriteLine($"  {refusal.Message}");
        }
    }

    private static void RaisePrice(Setters<Book> book) => book.Set(b => b.Price, b => b.Price + 1);
}
