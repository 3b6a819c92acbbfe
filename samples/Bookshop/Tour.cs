using Rowan;

namespace Bookshop;

/// <summary>The same queries run on either engine.</summary>
internal static class Tour
{
    public static async Task Run(RowanDatabase db)
    {
        var limit = 12m;
        await Show("A filter", db.Set<Book>().Where(b => b.Price < limit && b.Author!.Country != "Norway").Select(b => new { b.Title, b.Price }));

        await Show("A page", db.Set<Book>().OrderByDescending(b => b.Year).ThenBy(b => b.Title).Skip(2).Take(2).Select(b => new { b.Year, b.Title }));

        await Show("A join on the foreign key", db.Set<Book>().Where(b => b.Year > 2020).Join(db.Set<Author>(), (b, a) => new { b.Title, Author = a.Name }));

        await Show("A converter: an enum stored by name", db.Set<Book>().Where(b => b.Genre == Genre.Poetry).Select(b => new { b.Title, b.Genre }));

        var all = db.Set<Book>().OrderBy(b => b.Id);
        Introduce("A stream: one row in memory at a time", all);
        await foreach (var book in all.AsAsyncEnumerable())
        {
            Console.WriteLine($"  {book.Id}. {book.Title} ({book.Year})");
        }
    }

    private static async Task Show<T>(string title, IQueryable<T> query)
    {
        Introduce(title, query);
        foreach (var row in await query.ToListAsync())
        {
            Console.WriteLine($"  {row}");
        }
    }

    private static void Introduce<T>(string title, IQueryable<T> query) => Console.WriteLine($"\n== {title}\n\n{query.ToSql()}\n");
}
