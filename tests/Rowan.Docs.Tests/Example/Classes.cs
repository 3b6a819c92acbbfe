namespace Rowan.Docs.Example;

public sealed class Author
{
    public int Id { get; set; }
    public string Name { get; set; } = "";
    public string Login { get; set; } = "";
    public int Age { get; set; }
    public bool Active { get; set; }
    public string? Country { get; set; }
    public List<Book> Books { get; set; } = [];
}

public sealed class Book
{
    public int Id { get; set; }
    public int AuthorId { get; set; }
    public string Title { get; set; } = "";
    public int Year { get; set; }
    public decimal Price { get; set; }
    public string? Editor { get; set; }
    public Author Author { get; set; } = null!;
    public List<Review> Reviews { get; set; } = [];
    public List<Tag> Tags { get; set; } = [];
}

public sealed class Review
{
    public int Id { get; set; }
    public int BookId { get; set; }
    public int Stars { get; set; }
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

public sealed class Employee
{
    public int Id { get; set; }
    public string Name { get; set; } = "";
    public int? ManagerId { get; set; }
    public Employee? Manager { get; set; }
    public List<Employee> Reports { get; set; } = [];
}

public sealed class Job
{
    public int Id { get; set; }
    public string Payload { get; set; } = "";
    public bool Done { get; set; }
}
