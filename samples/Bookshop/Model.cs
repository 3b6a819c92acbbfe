using Rowan;

namespace Bookshop;

internal sealed class Author
{
    public int Id { get; private set; }
    public required string Name { get; init; }
    public string? Country { get; init; }
}

internal sealed class Book
{
    public int Id { get; private set; }
    public required int AuthorId { get; init; }
    public required string Title { get; init; }
    public required int Year { get; init; }
    public required decimal Price { get; init; }
    public required Genre Genre { get; init; }
    public Author? Author { get; init; }
}

internal enum Genre
{
    Crime,
    Poetry,
    Science,
}

internal static class Mapping
{
    /// <summary>Conventions find the tables, the keys and the foreign key. Only the converter has to be said.</summary>
    public static void Configure(ModelBuilder model) =>
        model.Entity<Book>().Property(b => b.Genre).Coerce<string>(from: Enum.Parse<Genre>, to: genre => genre.ToString());
}
