namespace Rowan.Testing;

/// <summary>Stored as a number.</summary>
public enum Level
{
    Low,
    Medium,
    High,
}

/// <summary>Stored by name. The names sort differently from the values.</summary>
public enum Genre
{
    Poetry,
    Crime,
    Science,
}

public sealed class Author
{
    public int Id { get; set; }
    public string Name { get; set; } = "";
    public string? Nickname { get; set; }
    public string? Country { get; set; }
    public int Age { get; set; }
    public double? Rating { get; set; }
    public bool Active { get; set; }
    public bool? Verified { get; set; }
    public Level Level { get; set; }
    public DateTime Joined { get; set; }
    public int? MentorId { get; set; }
    public Author? Mentor { get; set; }
    public Profile? Profile { get; set; }
    public List<Author> Pupils { get; set; } = [];
    public List<Book> Books { get; set; } = [];
}

public sealed class Profile
{
    public int Id { get; set; }
    public int AuthorId { get; set; }
    public string? Bio { get; set; }
    public int Followers { get; set; }
    public Author Author { get; set; } = null!;
}

public sealed class Book
{
    public int Id { get; set; }
    public string Title { get; set; } = "";
    public int? AuthorId { get; set; }
    public int Year { get; set; }
    public int? Pages { get; set; }
    public decimal Price { get; set; }
    public Genre Genre { get; set; }
    public DateOnly? Published { get; set; }

    /// <summary>Often an author's nickname, but no foreign key.</summary>
    public string? Editor { get; set; }
    public Author? Author { get; set; }
    public List<Review> Reviews { get; set; } = [];
    public List<Edition> Editions { get; set; } = [];
    public List<Tag> Tags { get; set; } = [];
}

public sealed class Review
{
    public int Id { get; set; }
    public int BookId { get; set; }
    public int Stars { get; set; }
    public int? Votes { get; set; }
    public string? Text { get; set; }
    public Book Book { get; set; } = null!;
}

public sealed class Tag
{
    public int Id { get; set; }
    public string Name { get; set; } = "";
    public List<Book> Books { get; set; } = [];
}

public sealed class BookTag
{
    public int BookId { get; set; }
    public int TagId { get; set; }
    public Book Book { get; set; } = null!;
    public Tag Tag { get; set; } = null!;
}

/// <summary>Its key is the book and the number.</summary>
public sealed class Edition
{
    public int BookId { get; set; }
    public int Number { get; set; }
    public long Copies { get; set; }
    public Book Book { get; set; } = null!;
    public List<Sale> Sales { get; set; } = [];
}

public sealed class Sale
{
    public int Id { get; set; }
    public int BookId { get; set; }
    public int EditionNumber { get; set; }
    public int Quantity { get; set; }
    public decimal? Discount { get; set; }
    public Edition Edition { get; set; } = null!;
}

/// <summary>Every scalar type, plain and nullable.</summary>
public sealed class Sample
{
    public int Id { get; set; }
    public bool Flag { get; set; }
    public byte Tiny { get; set; }
    public short Small { get; set; }
    public int Number { get; set; }
    public long Big { get; set; }
    public float Ratio { get; set; }
    public double Measure { get; set; }
    public decimal Money { get; set; }
    public char Letter { get; set; }
    public string Text { get; set; } = "";
    public byte[] Bytes { get; set; } = [];
    public Guid Token { get; set; }
    public Level Level { get; set; }
    public DateTime Moment { get; set; }
    public DateTimeOffset Instant { get; set; }
    public DateOnly Day { get; set; }
    public TimeOnly Clock { get; set; }
    public TimeSpan Span { get; set; }
    public bool? MaybeFlag { get; set; }
    public byte? MaybeTiny { get; set; }
    public short? MaybeSmall { get; set; }
    public int? MaybeNumber { get; set; }
    public long? MaybeBig { get; set; }
    public float? MaybeRatio { get; set; }
    public double? MaybeMeasure { get; set; }
    public decimal? MaybeMoney { get; set; }
    public char? MaybeLetter { get; set; }
    public string? MaybeText { get; set; }
    public byte[]? MaybeBytes { get; set; }
    public Guid? MaybeToken { get; set; }
    public Level? MaybeLevel { get; set; }
    public DateTime? MaybeMoment { get; set; }
    public DateTimeOffset? MaybeInstant { get; set; }
    public DateOnly? MaybeDay { get; set; }
    public TimeOnly? MaybeClock { get; set; }
    public TimeSpan? MaybeSpan { get; set; }
}
