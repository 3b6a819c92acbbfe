namespace Rowan.Tests.Linq.Loading;

/// <summary>A small schema with a relation of every kind, mapped once with plain members and once with lazy ones.</summary>
internal static class Library
{
    private const string Ddl = """
        create table author (id integer primary key, name text not null, login text not null unique);
        create table portrait (id integer primary key, author_id integer not null);
        create table shelf (room text not null, number integer not null, primary key (room, number));
        create table book (id integer primary key, title text not null, author_id bigint, editor_login text, shelf_room text, shelf_number integer);
        create table tag (id integer primary key, name text not null);
        create table book_tag (book_id integer not null, tag_id integer not null, primary key (book_id, tag_id));
        insert into author values (1, 'Ann', 'ann'), (2, 'Bob', 'bob'), (3, 'Cy', 'cy');
        insert into portrait values (7, 2);
        insert into shelf values ('a', 1), ('a', 2), ('b', 1), ('b', 2);
        insert into book values (1, 'Tides', 1, 'bob', 'a', 1), (2, 'Salt', 1, null, 'b', 2), (3, 'Embers', 2, 'ann', 'a', 1), (4, 'Anon', null, 'bob', 'a', null);
        insert into tag values (1, 'sea'), (2, 'new'), (3, 'unused');
        insert into book_tag values (1, 1), (2, 1), (2, 2);
        """;

    public static Task<TestDatabase> Create(Engine engine) => TestDatabase.Create(engine, Ddl, o => o.UseModel(Map));

    /// <summary>Replaces the books and authors with as many as asked for, book n by author n.</summary>
    public static Task Fill(this TestDatabase store, int count) => store.Execute($"""
        delete from book; delete from author;
        with recursive n (i) as (select 1 union all select i + 1 from n where i < {count}) insert into author select i, 'a' || i, 'l' || i from n;
        insert into book (id, title, author_id) select id, 'b' || id, id from author
        """);

    private static void Map(ModelBuilder model)
    {
        model.Entity<Shelf>().HasKey(s => new { s.Room, s.Number });
        model.Entity<Book>().HasOne(b => b.Editor).WithMany(a => a.Edited).HasPrincipalKey(a => a.Login);
        model.Entity<Book>().HasMany(b => b.Tags).WithMany(t => t.Books).Through<BookTag>();

        model.Entity<LazyAuthor>().ToTable("author");
        model.Entity<LazyTag>().ToTable("tag");
        model.Entity<LazyPortrait>().ToTable("portrait").HasOne(p => p.Author).WithOne(a => a.Portrait);
        var book = model.Entity<LazyBook>().ToTable("book");
        book.HasOne(b => b.Editor).WithMany().HasForeignKeyColumn("editor_login").HasPrincipalKey(a => a.Login);
        book.HasMany(b => b.Tags).WithMany().Through<BookTag>(l => l.BookId, l => l.TagId);
    }
}

internal sealed class Author
{
    private readonly List<Book> _edited = [];

    public int Id { get; set; }
    public string Name { get; set; } = "";
    public string Login { get; set; } = "";
    public Portrait? Portrait { get; set; }
    public List<Book> Books { get; } = [];
    public IReadOnlyList<Book> Edited => _edited.AsReadOnly();
}

internal sealed class Portrait
{
    public int Id { get; set; }
    public int AuthorId { get; set; }
    public Author? Author { get; set; }
}

internal sealed record Shelf(string Room, int Number, Book[] Books);

internal sealed class Book
{
    public int Id { get; set; }
    public string Title { get; set; } = "";
    public long? AuthorId { get; set; }
    public string? EditorLogin { get; set; }
    public Author? Author { get; set; }
    public Author? Editor { get; set; }
    public string? ShelfRoom { get; set; }
    public int? ShelfNumber { get; set; }
    public Shelf? Shelf { get; set; }
    public ICollection<Tag>? Tags { get; set; }
}

internal sealed class Tag
{
    public int Id { get; set; }
    public string Name { get; set; } = "";
    public HashSet<Book> Books { get; set; } = [];
}

internal sealed record BookTag(int BookId, int TagId);

internal sealed class LazyAuthor
{
    public int Id { get; set; }
    public string Name { get; set; } = "";
    public string Login { get; set; } = "";
    public Many<LazyBook> Books { get; } = [];
    public Ref<LazyPortrait?> Portrait { get; set; } = new();
}

internal sealed record LazyPortrait(int Id, Ref<LazyAuthor> Author);

internal sealed class LazyBook
{
    public int Id { get; set; }
    public string Title { get; set; } = "";
    public int? AuthorId { get; set; }
    public Ref<LazyAuthor> Author { get; set; } = new();
    public Ref<LazyAuthor?> Editor { get; set; } = new();
    public Many<LazyTag> Tags { get; set; } = [];
}

internal sealed record LazyTag(int Id, string Name);
