namespace Rowan.Tests.Providers.Values;

/// <summary>Members that reach their column through a converter.</summary>
public sealed class ConvertedValueTests
{
    public enum Level { Low, Medium, High }

    [Theory, Engines]
    public async Task An_enum_stored_as_text_is_converted_on_every_path_and_keeps_its_order(Engine engine)
    {
        await using var store = await Boxes.Holding<Level>(engine, "text", "'High' | 'Low'");
        await store.Db.InsertAsync(new Box<Level> { Id = 2, Value = Level.Medium });
        var (boxes, low, wanted) = (store.Of<Level>(), Level.Low, new HashSet<Level> { Level.Medium, Level.Low });

        Assert.Equal("Medium", await store.Scalar("select value from box where id = 2"));
        Assert.Equal([1], boxes.Where(b => b.Value == low).Ids());
        Assert.Equal([1, 2], boxes.Where(b => wanted.Contains(b.Value)).Ids());
        Assert.Equal([0, 2], boxes.Where(b => b.Value >= Level.Medium).Ids());
        Assert.Equal(Enum.GetValues<Level>(), boxes.OrderBy(b => b.Value).Select(b => b.Value));
    }

    [Theory, Engines]
    public async Task Order_through_another_converter_is_refused_unless_the_mapping_says_that_it_is_kept(Engine engine)
    {
        await using var store = await Boxes.Holding<int>(engine, "text", "'010' | '009'");
        IQueryable<Box<int>> Padded(bool keepsOrder) => store
            .Open(o => o.UseModel(model => model.Entity<Box<int>>().ToTable("box").Property(b => b.Value).Coerce<string>(int.Parse, n => n.ToString("D3"), keepsOrder)))
            .Set<Box<int>>();

        Assert.Throws<QueryTranslationException>(() => Padded(false).Count(b => b.Value < 10));
        Assert.Throws<QueryTranslationException>(() => Padded(false).OrderBy(b => b.Value).ToList());
        Assert.Throws<QueryTranslationException>(() => Padded(true).Count(b => b.Value.ToString() == "9"));
        Assert.Equal([1], Padded(false).Where(b => b.Value == 9).Ids());
        Assert.Equal([1], Padded(true).Where(b => b.Value < 10).Ids());
        Assert.Equal([9, 10], Padded(true).OrderBy(b => b.Value).Select(b => b.Value));
    }
}
