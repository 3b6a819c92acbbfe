namespace Rowan.Tests.Providers.Values;

/// <summary>Stored forms are kept for good. The dumps hold these rows as the first release wrote them, and are never written again.</summary>
public sealed class ReleasedFormTests
{
    private static readonly DateTime Noon = new(2024, 3, 1, 12, 0, 0, 500, 250);

    private static readonly Sample[] Rows =
    [
        new(
            1, true, long.MinValue, 0.1f, 0.1 + 0.2, 12345678901234567890.12m, 10.5m, 'ß', "it's \\ größe", [0, 255], new("0f8fad5b-d9cb-469f-a165-70867728950e"),
            Noon, new(Noon, TimeSpan.FromHours(5.5)), new(2024, 2, 29), new(23, 59, 59, 999), -new TimeSpan(1, 2, 3, 4, 5), Level.High, Level.Low, ["a", "b c"], [1.5m, 2m], new("Oslo", 150)),
        new(2, false, 0, 0, 0, 4m, 4m, 'a', null, [], Guid.Empty, Noon.Date, new(Noon.Date, TimeSpan.Zero), new(1, 1, 2), default, default, Level.Low, Level.High, [], [], null),
    ];

    public enum Level { Low, High }

    [Theory, Engines]
    public async Task A_dump_of_the_first_release_is_read_and_its_values_are_found(Engine engine)
    {
        await using var store = await Open(engine);
        var first = Rows[0];

        Assert.Equivalent(Rows, store.Db.Set<Sample>().OrderBy(s => s.Id).ToList(), strict: true);
        Assert.Equal(1, store.Db.Set<Sample>().Count(s => s.Flag && s.Ratio == first.Ratio && s.Amount == first.Amount && s.Price == first.Price && s.Key == first.Key
            && s.At == first.At && s.Instant == first.Instant && s.Day == first.Day && s.Clock == first.Clock && s.Span == first.Span
            && s.Number == Level.High && s.Label == Level.Low && s.Tags.Contains("b c") && s.Prices.Contains(2) && s.Place!.City == "Oslo"));
    }

    [Theory, Engines]
    public async Task The_same_values_are_still_written_in_the_same_forms(Engine engine)
    {
        await using var store = await Open(engine);
        await store.Execute("create table released as select * from sample; delete from sample;");

        await store.Db.InsertManyAsync(Rows);

        Assert.Equal(2L, await store.Scalar("select count(*) from (select * from sample intersect select * from released) as same"));
    }

    private static Task<TestDatabase> Open(Engine engine) => TestDatabase.Create(
        engine,
        File.ReadAllText(Path.Combine(Checkout.Root, "tests/Rowan.Tests/Providers/Values/FirstRelease", $"{engine}.sql")),
        options => options.UseModel(model => model.Entity<Sample>().Property(s => s.Place).AsJson()));

    public sealed record Place(string City, int Zip);

    public sealed record Sample(
        int Id, bool Flag, long Big, float Weight, double Ratio, decimal Amount, decimal Price, char Letter, string? Note, byte[] Bytes, Guid Key,
        DateTime At, DateTimeOffset Instant, DateOnly Day, TimeOnly Clock, TimeSpan Span, Level Number, Level Label, List<string> Tags, decimal[] Prices, Place? Place);
}
