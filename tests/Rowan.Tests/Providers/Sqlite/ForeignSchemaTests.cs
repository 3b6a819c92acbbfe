using Microsoft.Data.Sqlite;
using Rowan.Tests.Providers.Values;

namespace Rowan.Tests.Providers.Sqlite;

/// <summary>Tables and files as other programs leave them.</summary>
public sealed class ForeignSchemaTests
{
    private static readonly Guid Known = new("0f8fad5b-d9cb-469f-a165-70867728950e");

    [Theory]
    [InlineData("UTF-8", "")]
    [InlineData("UTF-16le", "strict")]
    [InlineData("UTF-16be", "without rowid")]
    [InlineData("UTF-8", "strict, without rowid")]
    public async Task Any_encoding_and_kind_of_table_is_read_and_written(string encoding, string kind)
    {
        await using var connection = new SqliteConnection("Data Source=:memory:");
        connection.Open();
        await using var db = RowanDatabase.Create(o => o.UseSqlite(connection));
        db.ExecuteScript($"""
            pragma encoding = '{encoding}';
            create table part (id text primary key, name text collate nocase, made text, price real, sold int, photo blob, twice int as (sold * 2)) {kind};
            create index part_made on part (made); create index part_name on part (name);
            insert into part values ('{Known}', 'Größe😀', '2024-03-01T23:00-05:00', 0.1, 2, x'01');
            """);
        var parts = db.Set<Part>();
        var added = db.Insert(new Part { Id = Guid.AllBitsSet, Name = "", Made = new(2024, 3, 2), Price = 0.2m, Sold = 3, Photo = [] });
        var found = db.Find<Part>(Known)!;
        found.Sold = 5;
        db.Update(found);

        Assert.Equal((6, 10), (added.Twice, db.Find<Part>(Known)!.Twice));
        Assert.Equal(Known, parts.OrderByDescending(p => p.Made).First().Id);
        Assert.Equal((0.3m, 8), (parts.Sum(p => p.Price), parts.Sum(p => p.Sold)));
        Assert.Equal(Known, parts.Single(p => p.Name == "größe😀" && p.Name.StartsWith("Größe") && p.Name.Length == 7).Id);
        Assert.Equal(["", "Größe😀"], parts.Select(_ => parts.OrderBy(p => p.Sold).ToList()).First().Select(p => p.Name));
        Assert.Equal(1, parts.OrderBy(p => p.Made).Take(1).ExecuteDelete());
        Assert.Equal([1], parts.Single().Photo);
    }

    [Fact]
    public async Task A_STRICT_column_refuses_a_value_as_any_other_misfit()
    {
        await using var store = await TestDatabase.Create(
            Engine.Sqlite, "create table box (id integer primary key, value int) strict", o => o.UseModel(model => Boxes.Map<decimal>(model)));

        Assert.Contains("box.value", Assert.Throws<ValueConversionException>(() => store.Db.Insert(new Box<decimal> { Value = 1.5m })).Message);
    }

    [Fact]
    public async Task ANY_keeps_text_only_in_a_STRICT_table()
    {
        await using var strict = await TestDatabase.Create(
            Engine.Sqlite, "create table box (id integer primary key, value any) strict", o => o.UseModel(model => Boxes.Map<string>(model)));
        await using var ordinary = await Boxes.Holding<string>(Engine.Sqlite, "any", "");
        strict.Db.Insert(new Box<string> { Value = "007" });

        Assert.Equal(["007"], strict.Of<string>().Values());
        Assert.Throws<ValueConversionException>(() => ordinary.Db.Insert(new Box<string> { Value = "007" }));
    }

    [Fact]
    public async Task A_schema_ported_from_another_engine_needs_no_mapping()
    {
        await using var store = await TestDatabase.Create(Engine.Sqlite, """
            create table [Films] (id int not null, about BLOB SUB_TYPE TEXT, year VARCHAR(4), rate DECIMAL(4,2), active CHAR(1), changed TIMESTAMP, primary key (id));
            create table "Film Rentals" (RentalID integer primary key autoincrement, FilmID int references films, Due DATETIME, Discount REAL, Days);
            create view film_totals as select FilmID, sum(Discount) as total, max(Due) as last_due, count(*) as rentals from "Film Rentals" group by FilmID;
            insert into films values (1, 'Long', 2006, 4.99, 'Y', '2006-02-15 05:03:42.000'), (2, null, '999', 0.99, 'N', datetime('now'));
            insert into "Film Rentals" values (1, 1, '1996-07-04 00:00:00.000', 0.25, '10'), (2, 1, '1996-07-05', 0, 9);
            """, o => o.InferModelFromSchema());
        var (films, rentals) = (store.Db.Set<Film>(), store.Db.Set<FilmRental>());

        Assert.Equal([2, 1], films.OrderBy(f => f.Year).Select(f => f.Id));
        Assert.Equal("Long", films.Single(f => f.Active && f.Changed.Year == 2006).About);
        Assert.Equal(94.81m, rentals.Sum(r => r.Film.Rate * r.Days));
        Assert.Equal(1, rentals.Single(r => r.Due == new DateOnly(1996, 7, 4) && r.Discount == 0.25f && r.Days > 9).RentalId);
        Assert.Equal(new(1, 0.25m, new(1996, 7, 5), 2), store.Db.Set<FilmTotal>().Single(t => t.Total > 0.2m && t.Rentals == 2 && t.LastDue > new DateTime(1996, 7, 4)));
    }

    [Fact]
    public async Task A_file_that_is_attached_read_only_can_be_queried()
    {
        await using var store = await Boxes.Holding<DateTime>(Engine.Sqlite, "text", "'2024-03-02' | '2024-03-01T10:00'");
        await using var db = RowanDatabase.Create(o => o.UseModel(model => model.Entity<Box<DateTime>>().ToTable("box", "old")).UseSqlite(() =>
        {
            var connection = new SqliteConnection("Data Source=file::memory:");
            connection.Open();
            using var attach = new SqliteCommand($"attach 'file:{new SqliteConnectionStringBuilder(store.ConnectionString).DataSource}?mode=ro' as old", connection);
            attach.ExecuteNonQuery();
            return connection;
        }));

        Assert.Equal(1, db.Set<Box<DateTime>>().OrderBy(b => b.Value).First().Id);
        Assert.Equal(8, Assert.Throws<SqliteException>(() => db.Insert(new Box<DateTime>())).SqliteErrorCode);
    }

    [Fact]
    public async Task A_connection_that_its_owner_reopens_gets_the_functions_again()
    {
        await using var store = await Boxes.Holding<decimal>(Engine.Sqlite, "text", "1.5");
        await using var connection = new SqliteConnection(store.ConnectionString + ";Pooling=false");
        await using var db = RowanDatabase.Create(o => o.UseSqlite(connection).UseModel(model => Boxes.Map<decimal>(model)));

        Assert.Equal(1.5m, db.Set<Box<decimal>>().Sum(b => b.Value));
        connection.Close();
        connection.Open();
        Assert.Equal(1.5m, db.Set<Box<decimal>>().Sum(b => b.Value));
    }

    [Fact]
    public async Task A_declared_length_cuts_nothing()
    {
        await using var store = await Boxes.Holding<string>(Engine.Sqlite, "varchar(2)", "");
        store.Db.Insert(new Box<string> { Value = "long" });

        Assert.Equal(["long"], store.Of<string>().Values());
    }

    private sealed class Part
    {
        public Guid Id { get; set; }

        public string Name { get; set; } = "";

        public DateTime Made { get; set; }

        public decimal Price { get; set; }

        public int Sold { get; set; }

        public byte[] Photo { get; set; } = [];

        public int Twice { get; set; }
    }

    private sealed record Film(int Id, string? About, int Year, decimal Rate, bool Active, DateTime Changed);

    private sealed record FilmRental(int RentalId, Film Film, DateOnly Due, float Discount, int Days);

    private sealed record FilmTotal(int FilmId, decimal Total, DateTime LastDue, int Rentals);
}
