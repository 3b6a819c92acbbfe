using Rowan.Core.Mapping;

namespace Rowan.Tests.Core.Mapping;

public sealed class AccessTests
{
    private readonly Model model = Models.Build();

    [Fact]
    public void A_copy_of_an_immutable_object_has_the_new_values_and_leaves_the_original_alone()
    {
        var map = model.Entity<Shelf>();
        var original = new Shelf(1, "top");
        original.Boxes.Add(new(7, original));

        var copy = (Shelf)map.Copy(original, (map.Key[0], 2L));

        Assert.Equal((2, "top", 0), (copy.Id, copy.Name, copy.Boxes.Count));
        Assert.Equal((1, 1), (original.Id, original.Boxes.Count));
    }

    [Fact]
    public void A_key_that_only_a_reference_holds_is_that_of_its_entity_or_the_one_that_was_set()
    {
        var column = model.Entity<Box>().Columns[1].Access;
        var box = new Box(7, new Shelf(1, "top"));
        Assert.Equal(1, column.Get(box));

        column.Set(box, 1);
        Assert.True(box.Shelf.IsLoaded);

        column.Set(box, 5);
        Assert.Equal(5, column.Get(box));
        Assert.False(box.Shelf.IsLoaded);
        Assert.Contains("Load", Assert.Throws<InvalidOperationException>(() => box.Shelf.Value).Message);

        box.Shelf.Value = null;
        Assert.Null(column.Get(box));
    }

    [Fact]
    public void A_value_that_its_member_cannot_hold_is_refused()
    {
        var id = model.Entity<Shelf>().Key[0].Access;

        Assert.Contains("Shelf.Id", Assert.Throws<ValueConversionException>(() => id.Set(new Shelf(1, ""), long.MaxValue)).Message);
        Assert.Contains("Shelf.Id", Assert.Throws<ValueConversionException>(() => id.Set(new Shelf(1, ""), null)).Message);
    }

    private sealed class Shelf(int id, string name)
    {
        public int Id { get; } = id;
        public string Name => name;
        public List<Box> Boxes { get; } = [];
    }

    private sealed record Box(int Id, Ref<Shelf?> Shelf);
}
