namespace Rowan.Tests.Providers.Values;

/// <summary>A value that its column would cut or round is refused on its way in.</summary>
public sealed class MisfitTests
{
    [Fact]
    public async Task SQLite_refuses_what_it_would_change()
    {
        await Refused(Engine.Sqlite, "numeric", 12345678901234567890.12m);
        await Refused(Engine.Sqlite, "real", 9007199254740993m);
        await Refused(Engine.Sqlite, "real", 9007199254740993L);
        await Refused(Engine.Sqlite, "integer", ulong.MaxValue);
        await Refused(Engine.Sqlite, "real", double.NaN);
        await Refused(Engine.Sqlite, "real", float.NaN);
        await Refused(Engine.Sqlite, "string", "007");
        await Refused(Engine.Sqlite, "text", "\uD800");
        await Refused<double[]>(Engine.Sqlite, "text", [double.NaN]);
    }

    [Fact]
    public async Task PostgreSQL_refuses_what_it_would_change()
    {
        await Refused(Engine.PostgreSql, "numeric(10,2)", 1.005m);
        await Refused(Engine.PostgreSql, "numeric(4,2)", 100m);
        await Refused(Engine.PostgreSql, "numeric(4,-2)", 150);
        await Refused(Engine.PostgreSql, "numeric(10,2)", 0.1 + 0.2);
        await Refused(Engine.PostgreSql, "money", 0.001m);
        await Refused(Engine.PostgreSql, "integer", 1.5m);
        await Refused(Engine.PostgreSql, "smallint", 32768);
        await Refused(Engine.PostgreSql, "bigint", ulong.MaxValue);
        await Refused(Engine.PostgreSql, "real", 0.1);
        await Refused(Engine.PostgreSql, "float8", 12345678901234567890.12m);
        await Refused(Engine.PostgreSql, "varchar(2)", "ab ");
        await Refused(Engine.PostgreSql, "text", "a\0");
        await Refused(Engine.PostgreSql, "text", "\uD800");
        await Refused(Engine.PostgreSql, "time", TimeSpan.FromDays(1));
        await Refused<decimal[]>(Engine.PostgreSql, "numeric(10,2)[]", [1.005m]);
    }

    [Theory, Engines]
    public async Task NaN_is_unequal_to_everything_and_in_no_order(Engine engine)
    {
        await using var store = await Boxes.Holding<double?>(engine, "float8", engine.Pick("1 | null", "1 | null | 'NaN'"));
        var rows = store.Of<double?>().ToList().AsQueryable();
        foreach (var other in new double?[] { double.NaN, 0, 1 })
        {
            Func<IQueryable<Box<double?>>, IQueryable<Box<double?>>>[] filters =
            [
                boxes => boxes.Where(b => b.Value == other),
                boxes => boxes.Where(b => b.Value != other),
                boxes => boxes.Where(b => b.Value < other || b.Value <= other),
                boxes => boxes.Where(b => b.Value > other || b.Value >= other),
                boxes => boxes.Where(b => !(b.Value < other)),
            ];
            Assert.All(filters, filter => Assert.Equal(filter(rows).Ids(), filter(store.Of<double?>()).Ids()));
        }
    }

    [Fact]
    public async Task A_ulong_beyond_the_integers_of_SQLite_still_compares()
    {
        await using var store = await Boxes.Holding<ulong>(Engine.Sqlite, "integer", "0 | 9223372036854775807");

        store.AnswerAsInMemory(ulong.MaxValue, 1ul << 63);
    }

    private static async Task Refused<T>(Engine engine, string column, T value)
    {
        await using var store = await Boxes.Holding<T>(engine, column, "");

        var error = await Assert.ThrowsAsync<ValueConversionException>(() => store.Db.InsertAsync(new Box<T> { Id = 1, Value = value }));

        Assert.Contains("column 'value' of table 'box'", error.Message);
        Assert.Empty(store.Of<T>());
    }
}
