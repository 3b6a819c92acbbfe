namespace Rowan.Tests.Core.Writes;

internal sealed class Author
{
    public int Id { get; set; }

    public string Login { get; set; } = "";

    public string? Name { get; set; }

    public int Age { get; set; }

    public bool Active { get; set; }

    public int Created { get; set; }

    public string? Draft { get; set; }

    public List<string>? Tags { get; set; }

    public Prefs? Prefs { get; set; }

    public List<Book> Books { get; set; } = [];

    public List<Book> Edited { get; set; } = [];
}

internal sealed class Prefs
{
    public string Theme { get; set; } = "";

    public List<int> Sizes { get; set; } = [];
}

internal sealed class Book
{
    public int Id { get; set; }

    public string Title { get; set; } = "";

    public int AuthorId { get; set; }

    public Author? Author { get; set; }

    public int? EditorId { get; set; }

    public Author? Editor { get; set; }

    public List<Tag> Tags { get; set; } = [];
}

internal sealed class Tag
{
    public int Id { get; set; }

    public string Label { get; set; } = "";

    public List<Book> Books { get; set; } = [];
}

internal sealed class BookTag
{
    public int BookId { get; set; }

    public int TagId { get; set; }

    public int Rank { get; set; }
}

internal sealed class Account
{
    public int Id { get; set; }

    public string Owner { get; set; } = "";

    public int Balance { get; set; }

    public int Version { get; set; }
}

internal sealed class Employee
{
    public int Id { get; set; }

    public string Name { get; set; } = "";

    public int? ManagerId { get; set; }

    public Employee? Manager { get; set; }
}

internal sealed record Note(int Id, string Text, int Made = 0);

internal sealed record Log(string Message, int Level);

internal sealed class Shelf
{
    public int Id { get; set; }

    public string Name { get; set; } = "";

    public Many<Box> Boxes { get; set; } = null!;
}

internal sealed class Box
{
    public int Id { get; set; }

    public string Name { get; set; } = "";

    public Ref<Shelf> Shelf { get; set; } = new();
}
