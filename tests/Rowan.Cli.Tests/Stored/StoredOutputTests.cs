namespace Rowan.Cli.Tests.Stored;

/// <summary>Users keep generated code for years. Each folder here is what one release wrote from its schema.sql, and is never written again.</summary>
public sealed class StoredOutputTests
{
    [Theory]
    [InlineData("1.0")]
    public async Task What_an_earlier_release_wrote_still_compiles_reads_and_is_known_as_generated(string release)
    {
        var folder = Path.Combine(Checkout.Root, "tests", "Rowan.Cli.Tests", "Stored", release);
        await using var bench = await Workbench.Create(Engine.PostgreSql, await File.ReadAllTextAsync(Path.Combine(folder, "schema.sql")));
        foreach (var file in Directory.GetFiles(folder, "*.g.cs"))
        {
            bench.Write($"Data/{Path.GetFileName(file)}", await File.ReadAllTextAsync(file));
        }

        const string Program = """
            var film = db.Films.Include(f => f.Studio).Include(f => f.Poster).Include(f => f.Actors).Single(f => f.Rating == Rating.Pg13);
            return Show(film.Slug, film.Tags![0], film.Studio!.Code, film.Poster!.Image[0], film.Actors[0].Name, db.Titles.Single().TitleValue);
            """;

        Assert.Equal("tides|sea|ealing|7|Ann|Tides", bench.Run(Program));
        bench.Scaffold();
        Assert.Equal("tides|sea|ealing|7|Ann|Tides", bench.Run(Program));
    }
}
