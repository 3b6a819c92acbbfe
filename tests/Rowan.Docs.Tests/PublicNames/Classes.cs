using Rowan;
using Rowan.Testing;

// Outside Rowan's namespace and without its internals, as a user's program is.
namespace Outside;

internal enum Level { Low, High }

internal sealed record Email(string Value);

internal sealed record Prefs(string Theme);

internal sealed class Author
{
    public int Id { get; set; }
    public string Name { get; set; } = "";
    public string Login { get; set; } = "";
    public int Age { get; set; }
    public bool Active { get; set; }
    public Email? Email { get; set; }
    public bool ValidEmail { get; set; }
    public Level Level { get; set; }
    public string? Attrs { get; set; }
    public int Created { get; set; }
    public string? Draft { get; set; }
    public int Number { get; set; }
    public int Version { get; set; }
    public Prefs Prefs { get; set; } = new("light");
    public List<Book> Books { get; set; } = [];
}

internal sealed class Book
{
    public int Id { get; set; }
    public string Title { get; set; } = "";
    public int Year { get; set; }
    public string? Editor { get; set; }
    public int AuthorId { get; set; }
    public Author? Author { get; set; }
    public List<Review> Reviews { get; set; } = [];
}

internal sealed record Review(int Id, int BookId);

internal sealed record Line(int OrderId, int Number);

internal sealed class Employee
{
    public int Id { get; set; }
    public Employee? Manager { get; set; }
}

internal sealed class Playlist
{
    public int Id { get; set; }
    public Many<Track> Tracks { get; set; } = [];
}

internal sealed class Track
{
    public int Id { get; set; }
    public Ref<Album> Album { get; set; } = new();
    public Ref<Album?> Single { get; set; } = new();
    public Ref<Track> Original { get; set; } = new();
    public Many<Playlist> Playlists { get; set; } = [];
}

internal sealed class Album
{
    public int Id { get; set; }
    public Many<Track> Tracks { get; set; } = [];
    public Many<Track> Sides { get; set; } = [];
}

internal sealed record PlaylistTrack(int PlaylistId, int TrackId);

internal static class Store
{
    public static Task<TestDatabase> Open(Engine engine) => TestDatabase.Create(
        engine,
        $$"""
        create table author (id {{Key(engine)}}, full_name text not null, login text not null, age integer not null, active boolean not null, email text,
            level text not null, attrs xml, created integer not null default 1999, draft text, number integer not null, version integer not null,
            prefs text not null);
        create unique index author_login on author (login);
        create table book (id {{Key(engine)}}, title text not null, year integer not null, editor text, author_id integer not null);
        create table review (id {{Key(engine)}}, book_id integer not null);
        create table line (order_id integer, number integer, primary key (order_id, number));
        create table employee (id integer primary key, manager_id integer);
        create table album (id integer primary key);
        create table track (id integer primary key, album integer not null, single integer, original_id integer not null);
        create table playlist (id integer primary key);
        create table playlist_track (playlist_id integer, track_id integer);
        insert into author (full_name, login, age, active, level, number, version, prefs)
            values ('Ann', 'ann', 25, true, 'Low', 7, 1, '{"Theme":"dark"}'), ('Madge', 'madge', 60, true, 'High', 8, 1, '{"Theme":"light"}');
        insert into book (title, year, editor, author_id) values ('One', 2001, 'madge', 7), ('Two', 2002, null, 7);
        insert into review (book_id) values (1);
        insert into line values (1, 2);
        insert into employee values (1, null), (7, 1);
        insert into album values (1);
        insert into track values (1, 1, 1, 1), (2, 1, null, 1);
        insert into playlist values (1);
        insert into playlist_track values (1, 2);
        """,
        o => o.UseModel(Map));

    private static string Key(Engine engine) => engine.Pick("integer primary key", "serial primary key");

    private static void Map(ModelBuilder model)
    {
        model.Coerce<Email, string>(from: s => new Email(s), to: e => e.Value);

        EntityBuilder<Author> author = model.Entity<Author>().ToTable("author");
        author.HasKey(a => a.Id);
        author.Ignore(a => a.ValidEmail);
        author.Property(a => a.Name).HasColumnName("full_name").IsRequired();
        author.Property(a => a.Level).Coerce<string>(from: Enum.Parse<Level>, to: l => l.ToString());
        author.Property(a => a.Attrs).HasColumnType("xml");
        author.Property(a => a.Created).IgnoreWrite();
        author.Property(a => a.Draft).KeepOnReload();
        author.Property(a => a.Version).IsConcurrencyToken();
        author.Property(a => a.Prefs).AsJson();

        model.Entity<Book>().HasOne(b => b.Author).WithMany(a => a.Books)
            .HasForeignKey(b => b.AuthorId)
            .HasPrincipalKey(a => a.Number);
        model.Entity<Line>(e => e.HasKey(a => new { a.OrderId, a.Number }));
        model.Entity<Track>().HasOne(t => t.Album).WithMany(a => a.Tracks).HasForeignKeyColumn("album");
        model.Entity<Track>().HasOne(t => t.Single).WithMany(a => a.Sides).HasForeignKeyColumn("single").HasPrincipalKey(a => a.Id);
        model.Entity<Playlist>().HasMany(p => p.Tracks).WithMany(t => t.Playlists).Through<PlaylistTrack>();
    }
}
