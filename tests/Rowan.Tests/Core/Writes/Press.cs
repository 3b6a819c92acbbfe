namespace Rowan.Tests.Core.Writes;

/// <summary>The tables and classes that the tests of writes share.</summary>
internal static class Press
{
    private const string Tables = """
        create table author (id KEY, login text not null unique, name text, age integer not null default 0 check (age >= 0), active boolean not null default true,
            created integer not null default 1999, draft text, tags LIST, prefs JSON);
        create table book (id KEY, title text not null, author_id integer not null references author (id) on delete cascade, editor_id integer references author (id));
        create table tag (id KEY, label text not null unique);
        create table book_tag (book_id integer not null references book (id), tag_id integer not null references tag (id), rank integer not null default 7, primary key (book_id, tag_id));
        create table account (id KEY, owner text not null unique, balance integer not null, version integer not null);
        create table employee (id KEY, name text not null, manager_id integer references employee (id));
        create table note (id KEY, text text not null, made integer not null default 5);
        create table log (message text not null, level integer not null);
        create table shelf (id KEY, name text not null);
        create table box (id KEY, name text not null, shelf integer references shelf (id));
        """;

    public static Task<TestDatabase> Open(Engine engine, string more = "", Action<ModelBuilder>? map = null) => TestDatabase.Create(engine, Ddl(engine, Tables + more), options => options.UseModel(model =>
    {
        Map(model);
        map?.Invoke(model);
    }));

    public static string Ddl(Engine engine, string ddl) => engine == Engine.Sqlite
        ? ddl.Replace(" KEY", " integer primary key").Replace(" LIST", " text").Replace(" JSON", " text")
        : ddl.Replace(" KEY", " integer generated always as identity primary key").Replace(" LIST", " text[]").Replace(" JSON", " jsonb");

    /// <summary>The rows of a query as the driver reads them, such as <c>1,Ann; 2,</c>.</summary>
    public static async Task<string> Rows(this TestDatabase store, string sql)
    {
        await using var connection = await store.Connect();
        await using var command = connection.CreateCommand();
        command.CommandText = sql;
        await using var reader = await command.ExecuteReaderAsync();
        var rows = new List<string>();
        while (await reader.ReadAsync())
        {
            rows.Add(string.Join(",", Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue).Select(value => value is bool flag ? (flag ? 1 : 0) : value)));
        }

        return string.Join("; ", rows);
    }

    /// <summary>Two authors, Ann with books 1 and 2 and Bob with book 3, and the tags 1 and 2, of which book 1 has the first.</summary>
    public static async Task<TestDatabase> OpenFilled(Engine engine)
    {
        var store = await Open(engine);
        await store.Execute("""
            insert into author (login, name, age) values ('ann', 'Ann', 30), ('bob', 'Bob', 40);
            insert into book (title, author_id, editor_id) values ('One', 1, 2), ('Two', 1, null), ('Three', 2, 1);
            insert into tag (label) values ('old'), ('new');
            insert into book_tag (book_id, tag_id) values (1, 1);
            insert into account (owner, balance, version) values ('ann', 100, 1);
            """);
        return store;
    }

    public static void Map(ModelBuilder model)
    {
        var author = model.Entity<Author>();
        author.Property(a => a.Created).IgnoreWrite();
        author.Property(a => a.Draft).KeepOnReload();
        author.Property(a => a.Prefs).AsJson();
        model.Entity<Book>().HasOne(b => b.Author).WithMany(a => a.Books).HasForeignKey(b => b.AuthorId);
        model.Entity<Book>().HasOne(b => b.Editor).WithMany(a => a.Edited).HasForeignKey(b => b.EditorId);
        model.Entity<BookTag>().HasKey(l => new { l.BookId, l.TagId });
        model.Entity<Book>().HasMany(b => b.Tags).WithMany(t => t.Books).Through<BookTag>();
        model.Entity<Account>().Property(a => a.Version).IsConcurrencyToken();
        model.Entity<Note>().Property(n => n.Made).IgnoreWrite();
        model.Entity<Box>().HasOne(b => b.Shelf).WithMany(s => s.Boxes).HasForeignKeyColumn("shelf");
    }
}
