using System.Globalization;

namespace Rowan.Testing;

/// <summary>The shop's rows as linked objects: few, but with nulls, ties, childless parents and awkward text.</summary>
public static class ShopData
{
    static ShopData()
    {
        foreach (var author in Authors)
        {
            author.Mentor = Authors.SingleOrDefault(a => a.Id == author.MentorId);
            author.Mentor?.Pupils.Add(author);
        }

        foreach (var profile in Profiles)
        {
            profile.Author = Authors.Single(a => a.Id == profile.AuthorId);
            profile.Author.Profile = profile;
        }

        foreach (var book in Books)
        {
            book.Author = Authors.SingleOrDefault(a => a.Id == book.AuthorId);
            book.Author?.Books.Add(book);
            book.Reviews = [.. Reviews.Where(r => r.BookId == book.Id)];
            book.Reviews.ForEach(r => r.Book = book);
            book.Editions = [.. Editions.Where(e => e.BookId == book.Id)];
            book.Editions.ForEach(e => e.Book = book);
        }

        foreach (var link in BookTags)
        {
            (link.Book, link.Tag) = (Books.Single(b => b.Id == link.BookId), Tags.Single(t => t.Id == link.TagId));
            link.Book.Tags.Add(link.Tag);
            link.Tag.Books.Add(link.Book);
        }

        foreach (var sale in Sales)
        {
            sale.Edition = Editions.Single(e => e.BookId == sale.BookId && e.Number == sale.EditionNumber);
            sale.Edition.Sales.Add(sale);
        }
    }

    public static IReadOnlyList<Author> Authors { get; } =
    [
        Author(1, "Ann", "red", "UK", 34, 4.5, true, true, Level.High, "2020-01-31 09:30:00", null),
        Author(2, "Bob", "blue", "US", 28, null, false, false, Level.Low, "2020-02-29 23:59:59.5", 1),
        Author(3, "ann", null, "UK", 34, 3.25, true, null, Level.Medium, "2021-12-31 00:00:00", 1),
        Author(4, "Émile", "5%", null, 61, 4.5, true, true, Level.High, "2019-07-04 12:00:00", null),
        Author(5, "O'Brien", "50", "IE", 45, 0, false, null, Level.Low, "2020-01-31 09:30:00", 2),
        Author(6, "Zoë", "", "US", 19, -1.5, true, false, Level.Medium, "2024-03-01 10:00:00.123456", 5),
        Author(7, "Ann", "a_b", null, 28, null, true, null, Level.Low, "2023-01-01 00:00:01", 4),
        Author(8, "李白", null, "CN", 77, 2.75, false, true, Level.High, "1999-12-31 18:45:10", null),
    ];

    public static IReadOnlyList<Profile> Profiles { get; } =
    [
        new() { Id = 1, AuthorId = 4, Bio = "Lives by the sea", Followers = 120 },
        new() { Id = 2, AuthorId = 1, Bio = null, Followers = 0 },
        new() { Id = 3, AuthorId = 6, Bio = "Line one\nline \"two\"", Followers = 120 },
    ];

    public static IReadOnlyList<Book> Books { get; } =
    [
        Book(1, "Abc", 1, 2001, 320, 9m, Genre.Crime, new(2001, 5, 17), "blue"),
        Book(2, "abc", 1, 2001, null, 10.5m, Genre.Poetry, null, null),
        Book(3, "100% Proof", 1, 2010, 77, 80m, Genre.Science, new(2010, 1, 31), "red"),
        Book(4, "a_b", 2, 1999, 5, 10.5m, Genre.Crime, new(2000, 2, 29), "red"),
        Book(5, "axb", 3, 2010, 320, 0.1m, Genre.Poetry, new(2010, 12, 31), "nobody"),
        Book(6, @"Back\slash", 4, 2020, null, 0.2m, Genre.Science, null, "5%"),
        Book(7, "It's \"quoted\"; --", 4, 2020, 150, 19.99m, Genre.Crime, new(2020, 6, 1), null),
        Book(8, "", null, 1984, 0, 0m, Genre.Poetry, new(1984, 1, 1), ""),
        Book(9, "  padded ", 5, 2001, 210, 9m, Genre.Crime, new(2001, 5, 17), "blue"),
        Book(10, "Größe [1] *?", null, 2015, null, 123.45m, Genre.Science, null, "50"),
        Book(11, "Abc", 4, 1999, 77, 19.99m, Genre.Poetry, new(1999, 11, 30), "red"),
        Book(12, "静夜思", 8, 2024, 1, 4m, Genre.Poetry, new(2024, 2, 29), null),
    ];

    public static IReadOnlyList<Review> Reviews { get; } =
    [
        .. new (int Book, int Stars, int? Votes, string? Text)[]
        {
            (1, 5, 77, "Good"), (1, 3, null, null), (1, 5, 5, "good"), (2, 1, null, ""), (3, 4, 0, "5% too long"), (3, 4, -2, "Good"),
            (4, 2, 5, null), (7, 5, 12, "[1, \"two\"]"), (7, 1, null, "null"), (8, 3, 1, "Fine 🙂"), (11, 2, null, null),
        }.Select((r, i) => new Review { Id = i + 1, BookId = r.Book, Stars = r.Stars, Votes = r.Votes, Text = r.Text }),
    ];

    public static IReadOnlyList<Tag> Tags { get; } = [.. new[] { "classic", "new", "signed", "unused" }.Select((name, i) => new Tag { Id = i + 1, Name = name })];

    public static IReadOnlyList<BookTag> BookTags { get; } =
        [.. new[] { (1, 1), (1, 3), (2, 1), (3, 2), (7, 1), (7, 2), (7, 3), (8, 1) }.Select(link => new BookTag { BookId = link.Item1, TagId = link.Item2 })];

    public static IReadOnlyList<Edition> Editions { get; } =
    [
        .. new (int Book, int Number, long Copies)[] { (1, 1, 1000), (1, 2, 5_000_000_000), (2, 1, 1000), (3, 1, 0), (3, 2, 250), (3, 3, 40), (7, 2, 250) }
            .Select(e => new Edition { BookId = e.Book, Number = e.Number, Copies = e.Copies }),
    ];

    public static IReadOnlyList<Sale> Sales { get; } =
    [
        .. new (int Book, int Edition, int Quantity, decimal? Discount)[] { (1, 1, 2, null), (1, 2, 1, 0.1m), (2, 1, 2, 0.2m), (1, 2, 7, null), (3, 3, 3, 0m), (7, 2, -1, 1.25m) }
            .Select((s, i) => new Sale { Id = i + 1, BookId = s.Book, EditionNumber = s.Edition, Quantity = s.Quantity, Discount = s.Discount }),
    ];

    public static IReadOnlyList<Sample> Samples { get; } =
    [
        Sample(1, 0, 0, 0, 0, "", "2000-01-01 00:00:00", TimeSpan.Zero),
        Sample(2, 7, 9_007_199_254_740_993, 2.5, 2.5m, "Abc", "2024-02-29 13:14:15.5", new(1, 2, 3, 4, 500)),
        Sample(3, -7, -5_000_000_000, -2.5, -2.5m, " straße É ", "2023-12-31 23:59:59.999999", new(-1, -30, 0)),
        Sample(4, 100, 42, 0.1 + 0.2, 10.05m, @"5%_\'""", "2024-01-31 06:00:00", new(10, 0, 0, 0)),
        Sample(5, 7, 42, 3.5, 9m, "abc", "1969-07-20 20:17:40", new(0, 45, 0)),
        Sample(6, 30_000, 1, 12345.678, 1234567.8912m, "Éa,b", "2024-02-29 13:14:15.5", new(2, 0, 0, 0)),
    ];

    private static Author Author(
        int id, string name, string? nickname, string? country, int age, double? rating, bool active, bool? verified, Level level, string joined, int? mentor) =>
        new() { Id = id, Name = name, Nickname = nickname, Country = country, Age = age, Rating = rating, Active = active, Verified = verified, Level = level, Joined = Time(joined), MentorId = mentor };

    private static Book Book(int id, string title, int? author, int year, int? pages, decimal price, Genre genre, DateOnly? published, string? editor) =>
        new() { Id = id, Title = title, AuthorId = author, Year = year, Pages = pages, Price = price, Genre = genre, Published = published, Editor = editor };

    /// <summary>Each nullable member repeats its plain twin, but is null in rows 1 and 5.</summary>
    private static Sample Sample(int id, short number, long big, double measure, decimal money, string text, string moment, TimeSpan span)
    {
        var time = Time(moment);
        var sample = new Sample
        {
            Id = id,
            Flag = id % 2 == 0,
            Tiny = unchecked((byte)number),
            Small = number,
            Number = number * 3,
            Big = big,
            Ratio = number / 4f,
            Measure = measure,
            Money = money,
            Letter = text.FirstOrDefault('7'),
            Text = text,
            Bytes = [.. Enumerable.Range(0, id - 1).Select(i => (byte)(i * 51))],
            Token = new Guid($"{id * 0x2A:x2}00000{7 - id}-abcd-4ef0-8000-00000000000{id}"),
            Level = (Level)(id % 3),
            Moment = time,
            Instant = new DateTimeOffset(time, TimeSpan.Zero),
            Day = DateOnly.FromDateTime(time),
            Clock = TimeOnly.FromDateTime(time),
            Span = span,
        };
        foreach (var maybe in typeof(Sample).GetProperties().Where(p => id is not (1 or 5) && p.Name.StartsWith("Maybe", StringComparison.Ordinal)))
        {
            maybe.SetValue(sample, typeof(Sample).GetProperty(maybe.Name["Maybe".Length..])!.GetValue(sample));
        }

        return sample;
    }

    private static DateTime Time(string text) => DateTime.Parse(text, CultureInfo.InvariantCulture);
}
