namespace Rowan.Cli.Tests.Scaffolding;

public sealed class ChinookTests
{
    [Theory, Engines]
    public async Task Chinook_scaffolds_without_a_warning_and_every_row_of_it_reads(Engine engine)
    {
        await using var bench = Workbench.On(await Chinook.Create(engine));

        Assert.Empty(bench.Scaffold().Errors);
        Assert.Equal("347|275|59|8|25|412|2240|5|18|8715|3503|2328.60|8715|Adams", bench.Run("""
            int Read<T>(IQueryable<T> rows) => rows.ToList().Count;
            return Show(Read(db.Albums), Read(db.Artists), Read(db.Customers), Read(db.Employees), Read(db.Genres), Read(db.Invoices), Read(db.InvoiceLines),
                Read(db.MediaTypes), Read(db.Playlists), Read(db.PlaylistTracks), Read(db.Tracks),
                db.Invoices.Sum(i => i.Total) + 0.00m,
                db.Playlists.Include(p => p.Tracks).ToList().Sum(p => p.Tracks.Count),
                db.Customers.Select(c => c.SupportRep!.ReportsToEmployee!.ReportsToEmployee!.LastName).Distinct().Single());
            """));
    }
}
