using Rowan.Testing.Music;

namespace Rowan.Tests.Linq;

public sealed class ChinookTests
{
    [Theory, Engines]
    public async Task The_invoices_total_exactly_2328_60(Engine engine)
    {
        await using var store = await Chinook.Create(engine);

        Assert.Equal(2328.60m, await store.Db.Set<Invoice>().SumAsync(i => i.Total));
        Assert.Equal(2328.60m, await store.Db.Set<InvoiceLine>().SumAsync(l => l.UnitPrice * l.Quantity));
    }

    [Theory, Engines]
    public Task Every_track_is_read_whole(Engine engine) => Chinook.Check(engine, c => c.Tracks);

    [Theory, Engines]
    public Task A_page_of_tracks_is_filtered_through_two_navigations(Engine engine) => Chinook.CheckOrdered(engine, c => c.Tracks
        .Where(t => t.Album!.Artist.Name == "Iron Maiden" && t.Milliseconds > 300_000)
        .OrderBy(t => t.Composer).ThenByDescending(t => t.TrackId).Skip(10).Take(20)
        .Select(t => new { t.Name, t.Album!.Title, Minutes = t.Milliseconds / 60_000 }));

    [Theory, Engines]
    public Task Searches_take_wildcards_case_and_null_literally(Engine engine) => Chinook.Check(engine, c => c.Tracks
        .Where(t => t.Name.Contains("%") || t.Name.Contains("\\") || (t.Name.Contains("love") && !t.Composer!.StartsWith("J")))
        .Select(t => t.Name));

    [Theory, Engines]
    public Task Countries_are_ranked_by_revenue(Engine engine) => Chinook.CheckOrdered(engine, c => c.Invoices
        .GroupBy(i => i.BillingCountry)
        .Select(g => new { g.Key, Revenue = g.Sum(i => i.Total), Largest = g.Max(i => i.Total), Customers = g.Select(i => i.CustomerId).Distinct().Count() })
        .OrderByDescending(x => x.Revenue).ThenBy(x => x.Key));

    [Theory, Engines]
    public Task Sales_are_grouped_by_month(Engine engine) => Chinook.Check(engine, c => c.Invoices
        .Where(i => i.InvoiceDate >= new DateTime(2023, 1, 2) && i.InvoiceDate < new DateTime(2024, 1, 1))
        .GroupBy(i => new { i.InvoiceDate.Year, i.InvoiceDate.Month })
        .Select(g => new { g.Key, Count = g.Count(), Average = g.Average(i => i.Total) }));

    [Theory, Engines]
    public Task The_best_selling_artists_come_from_a_join_of_four_tables(Engine engine) => Chinook.CheckOrdered(engine, c => (
        from line in c.InvoiceLines
        join track in c.Tracks on line.TrackId equals track.TrackId
        group line.UnitPrice * line.Quantity by track.Album!.Artist.Name into sales
        orderby sales.Sum() descending, sales.Key
        select new { Artist = sales.Key, Revenue = sales.Sum() }).Take(10));

    [Theory, Engines]
    public Task Artists_without_albums_are_found_by_a_left_join(Engine engine) => Chinook.Check(engine, c =>
        from artist in c.Artists
        join album in c.Albums on artist.ArtistId equals album.ArtistId into albums
        from album in albums.DefaultIfEmpty()
        where album == null
        select artist);

    [Theory, Engines]
    public Task Employees_show_their_managers_and_customers(Engine engine) => Chinook.Check(engine, c => c.Employees.Select(e => new
    {
        Name = e.FirstName + " " + e.LastName,
        Manager = e.Manager!.LastName,
        HiredEarlier = e.HireDate < e.Manager.HireDate,
        Customers = c.Customers.Count(customer => customer.SupportRepId == e.EmployeeId && customer.State != "CA"),
    }));

    [Theory, Engines]
    public Task Each_customer_comes_with_the_two_latest_invoices_and_their_tracks(Engine engine) => Chinook.CheckOrdered(engine, c => c.Customers
        .Where(customer => customer.Company != null).OrderBy(customer => customer.CustomerId)
        .Select(customer => new
        {
            customer.LastName,
            Latest = customer.Invoices.OrderByDescending(i => i.InvoiceDate).Take(2)
                .Select(i => new { i.InvoiceDate, i.Total, Tracks = i.Lines.OrderBy(l => l.InvoiceLineId).Select(l => l.Track.Name).ToList() }).ToList(),
        }));

    [Theory, Engines]
    public Task Tracks_that_never_sold_are_counted(Engine engine) =>
        Chinook.CheckValue(engine, c => c.Tracks.Select(t => t.TrackId).Except(c.InvoiceLines.Select(l => l.TrackId)).Count());

    [Theory, Engines]
    public Task Every_invoice_equals_the_sum_of_its_lines(Engine engine) =>
        Chinook.CheckValue(engine, c => c.Invoices.All(i => i.Total == i.Lines.Sum(l => l.UnitPrice * l.Quantity)));

    [Theory, Engines]
    public Task A_sum_of_integers_that_overflows_throws(Engine engine) => Chinook.CheckValue(engine, c => c.Tracks.Sum(t => t.Bytes));
}
