using System.Data.Common;
using System.Globalization;
using System.Linq.Expressions;
using System.Text.Json;
using Rowan.Testing.Music;

namespace Rowan.Testing;

/// <summary>The Chinook sample database, read from a folder shared/data/chinook above the checkout. Its checks are those of <see cref="Shop"/>.</summary>
public sealed class Chinook
{
    private static readonly Twins<Chinook> Twins = new(Create, db => new Chinook(db, []), Load);

    private readonly DataContext? _db;
    private readonly List<object> _rows;

    private Chinook(DataContext? db, List<object> rows) => (_db, _rows) = (db, rows);

    public IQueryable<Artist> Artists => Table<Artist>();

    public IQueryable<Album> Albums => Table<Album>();

    public IQueryable<Track> Tracks => Table<Track>();

    public IQueryable<Employee> Employees => Table<Employee>();

    public IQueryable<Customer> Customers => Table<Customer>();

    public IQueryable<Invoice> Invoices => Table<Invoice>();

    public IQueryable<InvoiceLine> InvoiceLines => Table<InvoiceLine>();

    /// <summary>A copy for one test alone. Skips the test where the data is absent.</summary>
    public static async Task<TestDatabase> Create(Engine engine, Action<RowanOptions>? configure = null)
    {
        var folder = Checkout.FindAbove(Path.Combine("shared", "data", "chinook"));
        Assert.SkipWhen(folder is null, "Chinook is absent. Put its sqlite.sql and postgresql.sql in ../shared/data/chinook.");
        var script = await File.ReadAllTextAsync(Path.Combine(folder!, engine.Pick("sqlite.sql", "postgresql.sql")));
        return await TestDatabase.Create(engine, script + ";analyze", options =>
        {
            options.UseModel(model =>
            {
                model.UseNaming(engine.Pick(Naming.AsIs, Naming.SnakeCase));
                model.Entity<Employee>().HasOne(e => e.Manager).WithMany().HasForeignKey(e => e.ReportsTo);
            });
            configure?.Invoke(options);
        });
    }

    public static Task Check<T>(Engine engine, Func<Chinook, IQueryable<T>> query) => Twins.CheckRows(engine, query, ordered: false);

    public static Task CheckOrdered<T>(Engine engine, Func<Chinook, IQueryable<T>> query) => Twins.CheckRows(engine, query, ordered: true);

    public static Task CheckValue<T>(Engine engine, Expression<Func<Chinook, T>> query) => Twins.CheckValue(engine, query);

    private IQueryable<T> Table<T>() where T : class => _db is null ? MemoryQuery.Over(_rows.OfType<T>().ToList()) : _db.Set<T>();

    private static async Task<Chinook> Load(TestDatabase store)
    {
        await using var connection = await store.Connect();
        var (artists, albums, tracks) = (Read<Artist>(), Read<Album>(), Read<Track>());
        var (employees, customers, invoices, lines) = (Read<Employee>(), Read<Customer>(), Read<Invoice>(), Read<InvoiceLine>());

        // Keys run from 1 with no gaps.
        albums.ForEach(album => (album.Artist = artists[album.ArtistId - 1]).Albums.Add(album));
        tracks.ForEach(track => (track.Album = albums[track.AlbumId!.Value - 1]).Tracks.Add(track));
        employees.ForEach(employee => employee.Manager = employee.ReportsTo is { } manager ? employees[manager - 1] : null);
        customers.ForEach(customer => customer.SupportRep = employees[customer.SupportRepId!.Value - 1]);
        invoices.ForEach(invoice => (invoice.Customer = customers[invoice.CustomerId - 1]).Invoices.Add(invoice));
        lines.ForEach(line => (line.Invoice = invoices[line.InvoiceId - 1]).Lines.Add(line));
        lines.ForEach(line => line.Track = tracks[line.TrackId - 1]);
        return new Chinook(null, [.. artists, .. albums, .. tracks, .. employees, .. customers, .. invoices, .. lines]);

        List<T> Read<T>() where T : new() => [.. ReadTable<T>(connection, name => store.Engine.Pick(name, JsonNamingPolicy.SnakeCaseLower.ConvertName(name)))];
    }

    private static IEnumerable<T> ReadTable<T>(DbConnection connection, Func<string, string> storedName) where T : new()
    {
        var columns = typeof(T).GetProperties().Where(p => p.PropertyType.IsValueType || p.PropertyType == typeof(string)).ToList();
        using var command = connection.CreateCommand();
        command.CommandText = $"select {string.Join(", ", columns.Select(c => storedName(c.Name)))} from {storedName(typeof(T).Name)} order by 1";
        using var reader = command.ExecuteReader();
        while (reader.Read())
        {
            var row = new T();
            foreach (var (ordinal, column) in columns.Index().Where(c => !reader.IsDBNull(c.Index)))
            {
                column.SetValue(row, Convert.ChangeType(reader[ordinal], Nullable.GetUnderlyingType(column.PropertyType) ?? column.PropertyType, CultureInfo.InvariantCulture));
            }

            yield return row;
        }
    }
}
